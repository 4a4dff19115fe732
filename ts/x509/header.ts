// The value of a header in which a proxy forwards a client's certificate. All of it must match, so nothing is searched.
//
//   value       = certificate | '"' certificate '"', in which any character may be percent-encoded
//   certificate = base64 of DER | ":" base64 of DER ":" | hex of DER | base64 of PEM | PEM on one line | PEM
import { KIND_CERTIFICATE } from "../generated/abi.js";
import { decodeUtf8 } from "../runtime/text.js";
import { damaged, notExact, several } from "./errors.js";
import { BEGIN, decodeBlock, firstBlock, fromBase64 } from "./pem.js";
import type { ReaderModule } from "./reader.js";

export interface Unwrapped {
  der: Uint8Array;
  /** PEM's label says that it is a certificate, and lets trust settings follow one. Bare digits do neither. */
  form: "der" | "digits" | "pem";
}

/** How a certificate begins in each form, at the start of a list's first member or of a later one. */
const MEMBER = /(^|,)\s*"?((:|%3A)?M[A-I]|30[\da-f]{2}|LS0tLS1|(-|%2D){5}BEGIN)/i;
/** Apache puts a space for each line end. nginx puts a tab, after a line end that the next server may remove. */
const PEM_ON_ONE_LINE = /^-----BEGIN CERTIFICATE-----([\s\dA-Za-z+/=]*)-----END CERTIFICATE-----(\s*-----BEGIN .*)?$/s;
const HEX_OF_DER = /^30[\da-f]+$/i;
/** "-----BEGIN " in base64. */
const BASE64_OF_PEM = "LS0tLS1CRUdJTi";

/** Whether a line ends in it, other than as nginx folds a header, with a tab at the start of the next line. */
function hasLines(text: string): boolean {
  return /\n(?!\t)/.test(text);
}

function withoutQuotes(value: string, quote: string): string {
  return value.startsWith(quote) && value.endsWith(quote) ? value.slice(1, -1) : value;
}

function percentDecoded(value: string): string | undefined {
  // OpenSSL ends a line after 254 bytes, so with long runs of spaces it could load PEM from among the escapes.
  if (!value.includes("%") || /[\0- ]{64}/.test(value)) return value;
  // A BEGIN line shows whether "+" stands for a space, as in a form, or for itself, as proxies have it.
  const isForm = /^(-|%2D){5}BEGIN\+/i.test(value);
  try {
    return decodeURIComponent(isForm ? value.replaceAll("+", " ") : value);
  } catch {
    if (MEMBER.test(value)) throw damaged(KIND_CERTIFICATE, "its URL encoding is corrupt", 1);
    return undefined;
  }
}

function fromPem(module: ReaderModule, text: string): Unwrapped | undefined {
  const der = firstBlock(module, text);
  return der && { der, form: "pem" };
}

function fromDigits(module: ReaderModule, text: string): Unwrapped | undefined {
  if (HEX_OF_DER.test(text) && text.length % 2 === 0) {
    const der = new Uint8Array(text.length / 2).map((_, at) => Number.parseInt(text.slice(2 * at, 2 * at + 2), 16));
    return { der, form: "digits" };
  }
  const base64 = withoutQuotes(text, ":");
  const bytes = base64.startsWith("M") || base64.startsWith(BASE64_OF_PEM) ? fromBase64(base64) : undefined;
  return bytes && (base64.startsWith("M") ? { der: bytes, form: "digits" } : fromPem(module, decodeUtf8(bytes)));
}

/** `Headers.get` joins a header that the client sent to the proxy's with a comma, so the client would choose. */
function refuseList(value: string): void {
  if (value.includes(",") && MEMBER.test(value)) throw several();
}

function fromHeader(module: ReaderModule, given: string): Unwrapped | undefined {
  refuseList(given);
  const value = percentDecoded(withoutQuotes(given, '"'))?.trim() ?? "";
  if (!hasLines(value)) refuseList(value);
  if (!value.startsWith(BEGIN)) return fromDigits(module, value);
  if (hasLines(value)) return fromPem(module, value);
  const [, rows, another] = PEM_ON_ONE_LINE.exec(value) ?? [];
  if (another !== undefined) throw several();
  if (rows === undefined) throw notExact("it is PEM on one line, but not just one whole CERTIFICATE block", true);
  return { der: decodeBlock(rows.trim()), form: "pem" };
}

/** The DER of a file's first certificate block, or of a header's value. */
export function unwrapText(module: ReaderModule, given: string): Unwrapped | undefined {
  const text = given.trim();
  if (!hasLines(text) && text.includes("-----\r") && text.lastIndexOf(BEGIN) > 0)
    throw notExact("its lines end with CR alone, where OpenSSL needs LF", true);
  if (!hasLines(text)) return fromHeader(module, text);
  // Of a chain in quotes, OpenSSL would pass over the first block.
  if (text.startsWith(`"${BEGIN}`) && text.lastIndexOf(BEGIN) === 1) return fromPem(module, withoutQuotes(text, '"'));
  if (text.includes("BEGIN ")) return fromPem(module, given);
  // Base64 may have rows too.
  if (MEMBER.exec(text)?.index === 0) refuseList(text);
  return fromDigits(module, text);
}
