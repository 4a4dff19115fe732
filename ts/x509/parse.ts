import {
  DER_SEQUENCE,
  FLAW_NONE,
  KIND_CERTIFICATE,
  KIND_CERTIFICATE_OR_CRL,
  KIND_CRL,
  KIND_PKCS12,
} from "../generated/abi.js";
import type { Bytes } from "../runtime/bytes.js";
import type { BioError } from "../runtime/error.js";
import { giveBackMemory } from "../runtime/module/module.js";
import { decodeUtf8 } from "../runtime/text.js";
import { CORRUPT_BLOCK, causeOf, damaged, notExact, PLUS_LOST, pathHint, READ_AS_TEXT } from "./errors.js";
import { type Certificate, toCertificate, wantsDer } from "./fields.js";
import { unwrapText } from "./header.js";
import { checkInput } from "./input.js";
import { certificatesModule } from "./module.js";
import { BEGIN, hasSpacesForPlus } from "./pem.js";
import { mayHoldDates, type Reading, read } from "./reader.js";

const LARGEST_INPUT_MIB = 1;
/** A SEQUENCE, and the first byte of a long length after it was read as UTF-8, Latin-1 or Windows-1252. */
const MISREAD_DER = /^0[\ufffd\x80-\x84\u20ac\u201a\u0192]/;
/** Of a BEGIN line. A sixth leaves the last five still matching. */
const DASHES = 5;
const LAST_CONTINUATION_BYTE = 0xbf;
const OTHER_BLOCK = /^\s*-----BEGIN [A-Z\d ]*(KEY|REQUEST|PARAMETERS|CRL)-----/;
/** A SEQUENCE whose tag is written in the long form begins with this. */
const LONG_SEQUENCE = 0x3f;

/** What it is instead. `reading` is of the DER that the input is or decodes to, if any. */
function noCertificate(data: string | Uint8Array, reading?: Reading): BioError {
  const start = typeof data === "string" ? data.slice(0, 64) : decodeUtf8(data.subarray(0, 64));
  if (reading?.kind === KIND_PKCS12 || start.includes(`${BEGIN}PKCS12`)) {
    return notExact(
      'it is a PKCS#12 (.p12, .pfx) store: open it with openPkcs12 from "openssl-bio/pkcs12"',
      false,
      "locked",
    );
  }
  // We have just read the bytes as text ourselves, so 30 82 doesn't count, but 30 EF BF BD does.
  const isText = typeof data === "string" || (data[1] ?? 0) > LAST_CONTINUATION_BYTE;
  if (isText && MISREAD_DER.test(start)) return notExact(READ_AS_TEXT, false, "damaged");
  const hint = pathHint(data);
  const isKnown =
    (reading?.isCertain === true && !mayHoldDates(reading.kind)) ||
    reading?.kind === KIND_CRL ||
    OTHER_BLOCK.test(start);
  return notExact(
    hint ?? "it is not a certificate in PEM, DER, base64 or hex",
    hint === undefined,
    isKnown ? "something else" : "unknown",
  );
}

function holdsBeginLine(der: Uint8Array): boolean {
  for (let at = 0, matched = 0; at < der.length; at++) {
    if (der[at] === BEGIN.charCodeAt(matched)) matched++;
    else matched = der[at] !== BEGIN.charCodeAt(0) ? 0 : matched === DASHES ? DASHES : 1;
    if (matched === BEGIN.length) return true;
  }
  return false;
}

function isCertificate({ kind }: Reading): boolean {
  return kind === KIND_CERTIFICATE || kind === KIND_CERTIFICATE_OR_CRL;
}

function parse(data: string | Uint8Array, withDer: boolean): Certificate {
  const asDer =
    typeof data !== "string" && (data[0] === DER_SEQUENCE || data[0] === LONG_SEQUENCE) ? read(data) : undefined;
  const isDer = asDer?.isCertain === true;
  const unwrapped = isDer
    ? { der: data as Uint8Array, form: "der" }
    : unwrapText(typeof data === "string" ? data : decodeUtf8(data));
  if (unwrapped === undefined) throw noCertificate(data, asDer);
  const { der, form } = unwrapped;
  const reading = isDer ? asDer : read(der);
  if (!isCertificate(reading))
    throw form === "pem" ? damaged(KIND_CERTIFICATE, CORRUPT_BLOCK, 1) : noCertificate(data, reading);
  if (reading.flaw !== FLAW_NONE) {
    const hasLostPlus = typeof data === "string" && form === "digits" && hasSpacesForPlus(data);
    throw damaged(KIND_CERTIFICATE, hasLostPlus ? PLUS_LOST : causeOf(reading.flaw, reading.kind), 1);
  }
  if (!reading.isExact) throw damaged(KIND_CERTIFICATE, "a value in it is not encoded as DER has it", 1);
  // `openssl x509` looks for PEM first, even within DER.
  if (form === "der" && holdsBeginLine(der)) throw notExact("it is DER that holds PEM. Pass it in base64 or as PEM");
  if (form === "digits" && reading.size < der.length) throw notExact("more data follows the certificate", true);
  return toCertificate({ bytes: der.subarray(0, reading.size), reading }, 1, withDer);
}

/**
 * The certificate that `openssl x509` loads from the same PEM or DER, or an exception. It never searches, and verifies nothing.
 *
 * @param input - PEM, DER, or the value of a proxy's header. It may have 1 MiB at most.
 * @param options - `der: true` adds the certificate's bytes.
 * @throws {BioError} BAD_CERTIFICATE if it is damaged; NO_CERTIFICATE if the input is something else, or several values.
 * @example
 * ```js
 * import { readFileSync } from "node:fs";
 * import { parseCertificate } from "openssl-bio";
 *
 * console.log(parseCertificate(readFileSync("certificate.pem")).commonName); // www.example.com
 * ```
 */
export function parseCertificate(
  input: string | Uint8Array | ArrayBuffer,
  options?: { der?: false | undefined },
): Certificate;
/** The certificate that `openssl x509` loads from the same PEM or DER, with its DER; or an exception. */
export function parseCertificate(
  input: string | Uint8Array | ArrayBuffer,
  options: { der: true },
): Certificate & { der: Bytes };
/** For `files.map(parseCertificate)`, which passes an index in the place of the options. */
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
