import { DER_SEQUENCE, FLAW_NONE, KIND_CERTIFICATE, KIND_CERTIFICATE_OR_CRL } from "../generated/abi.js";
import type { Bytes } from "../runtime/bytes.js";
import type { BioError } from "../runtime/error.js";
import { giveBackMemory } from "../runtime/module/module.js";
import { decodeUtf8 } from "../runtime/text.js";
import { CORRUPT_BLOCK, causeOf, damaged, PLUS_LOST, pathHint } from "./errors.js";
import { type Certificate, toCertificate, wantsDer } from "./fields.js";
import { checkInput } from "./input.js";
import { certificatesModule } from "./module.js";
import { BEGIN, firstBlock, fromBase64, hasSpacesForPlus, notExact } from "./pem.js";
import { type Reading, read } from "./reader.js";

const LARGEST_INPUT_MIB = 1;

/** DER, and whether a PEM label has promised that it is a certificate. */
interface Unwrapped {
  der: Uint8Array;
  form: "der" | "base64" | "pem";
}

function someOtherThing(data: string | Uint8Array): BioError {
  return notExact(
    pathHint(data) ?? "it is not a certificate in PEM, DER or base64. To search a document, use readCertificates",
  );
}

function withoutUrlEncoding(text: string): string {
  const isEncoded = /^(-----|(%2D){5})BEGIN(%20|\+| )\S{0,30}%0[AD]/i.test(text) && !text.includes("\n");
  if (!isEncoded) return text;
  try {
    // A BEGIN line shows whether "+" stands for a space, as in a form, or for itself, as proxies have it.
    return decodeURIComponent(/^[^N]*N\+/.test(text) ? text.replaceAll("+", " ") : text);
  } catch {
    throw damaged(KIND_CERTIFICATE, "its URL encoding is corrupt", 1);
  }
}

function unwrapText(given: string): Unwrapped | undefined {
  const text = given.trim();
  if (text.startsWith("M") || text.startsWith(":M")) {
    const base64 = text.startsWith(":") && text.endsWith(":") ? text.slice(1, -1) : text;
    const der = fromBase64(base64);
    if (der !== undefined) return { der, form: "base64" };
  }
  const decoded = withoutUrlEncoding(text);
  const der = firstBlock(decoded === text ? given : decoded);
  return der && { der, form: "pem" };
}

function holdsBeginLine(der: Uint8Array): boolean {
  for (let at = 0, matched = 0; at < der.length; at++) {
    if (der[at] === BEGIN.charCodeAt(matched)) matched++;
    else matched = der[at] !== BEGIN.charCodeAt(0) ? 0 : matched === 5 ? 5 : 1;
    if (matched === BEGIN.length) return true;
  }
  return false;
}

function isCertificate({ kind }: Reading): boolean {
  return kind === KIND_CERTIFICATE || kind === KIND_CERTIFICATE_OR_CRL;
}

function parse(data: string | Uint8Array, withDer: boolean): Certificate {
  const asDer = typeof data !== "string" && (data[0] === DER_SEQUENCE || data[0] === 0x3f) ? read(data) : undefined;
  const isDer = asDer?.isCertain === true;
  const unwrapped = isDer
    ? { der: data as Uint8Array, form: "der" }
    : unwrapText(typeof data === "string" ? data : decodeUtf8(data));
  if (unwrapped === undefined) throw someOtherThing(data);
  const { der, form } = unwrapped;
  const reading = isDer ? asDer : read(der);
  if (!isCertificate(reading))
    throw form === "pem" ? damaged(KIND_CERTIFICATE, CORRUPT_BLOCK, 1) : someOtherThing(data);
  if (reading.flaw !== FLAW_NONE) {
    const hasLostPlus = typeof data === "string" && form === "base64" && hasSpacesForPlus(data);
    throw damaged(KIND_CERTIFICATE, hasLostPlus ? PLUS_LOST : causeOf(reading.flaw, reading.kind), 1);
  }
  if (!reading.isExact) throw damaged(KIND_CERTIFICATE, "a value in it is not encoded as DER has it", 1);
  // `openssl x509` looks for PEM first, even within DER.
  if (form === "der" && holdsBeginLine(der)) throw notExact("it is DER that holds PEM. Pass it in base64 or as PEM");
  if (form === "base64" && reading.size < der.length) throw someOtherThing(data);
  return toCertificate({ bytes: der.subarray(0, reading.size), reading }, 1, withDer);
}

/**
 * The certificate that `openssl x509` loads from the same PEM or DER, or an exception. It also takes a proxy's
 * header: base64, RFC 9440's `:base64:` or URL-encoded PEM. It never searches, and verifies nothing.
 */
export function parseCertificate(
  input: string | Uint8Array | ArrayBuffer,
  options: { der: true },
): Certificate & { der: Bytes };
/** The certificate that `openssl x509` loads from the same PEM or DER, or an exception. It never searches. */
export function parseCertificate(
  input: string | Uint8Array | ArrayBuffer,
  options?: { der?: boolean | undefined } | number,
): Certificate;
export function parseCertificate(input: unknown, options?: unknown): Certificate {
  const withDer = wantsDer(options);
  try {
    return parse(checkInput(input, LARGEST_INPUT_MIB), withDer);
  } finally {
    giveBackMemory(certificatesModule);
  }
}
