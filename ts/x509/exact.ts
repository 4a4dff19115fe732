// Finds the one certificate that `openssl x509` would load from an input, or throws.
import { DER_SEQUENCE, FLAW_NONE, KIND_CERTIFICATE, KIND_CERTIFICATE_OR_CRL } from "../generated/abi.js";
import { decodeUtf8 } from "../runtime/text.js";
import { CORRUPT_BLOCK, causeOf, damaged, notExact, PLUS_LOST } from "./errors.js";
import type { Sound } from "./fields.js";
import { unwrapText } from "./header.js";
import { checkInput } from "./input.js";
import { noCertificate } from "./no-certificate.js";
import { BEGIN, hasSpacesForPlus } from "./pem.js";
import { type ReaderModule, type Reading, readIn } from "./reader.js";

const LARGEST_INPUT_MIB = 1;
/** A BEGIN line starts with five dashes. In "------BEGIN", the search must not start afresh at the sixth. */
const DASHES = 5;
/** A SEQUENCE whose tag is written in the long form begins with this. */
const LONG_SEQUENCE = 0x3f;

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

/** How `inspectCertificate` differs. */
interface Leeway {
  /** It is given a certificate that is not encoded as it should be, and may throw an error that says more. */
  explain?: (der: Uint8Array) => void;
  /** Bytes that are one certificate and no more are that certificate, as with `-inform DER`, whatever text it holds. */
  trustsDer?: boolean;
}

/** `rest` is what follows the certificate within its PEM block. */
export function loadExact(module: ReaderModule, input: unknown, leeway?: Leeway): Sound & { rest?: Uint8Array } {
  const data = checkInput(input, LARGEST_INPUT_MIB);
  const asDer =
    typeof data !== "string" && (data[0] === DER_SEQUENCE || data[0] === LONG_SEQUENCE)
      ? readIn(module, data)
      : undefined;
  const isDer = asDer?.isCertain === true;
  const unwrapped = isDer
    ? { der: data as Uint8Array, form: "der" }
    : unwrapText(module, typeof data === "string" ? data : decodeUtf8(data));
  if (unwrapped === undefined) throw noCertificate(module, data, data);
  const { der, form } = unwrapped;
  const reading = isDer ? asDer : readIn(module, der);
  if (!isCertificate(reading))
    throw form === "pem" ? damaged(KIND_CERTIFICATE, CORRUPT_BLOCK, 1) : noCertificate(module, data, der);
  if (reading.flaw !== FLAW_NONE) {
    const hasLostPlus = typeof data === "string" && form === "digits" && hasSpacesForPlus(data);
    throw damaged(KIND_CERTIFICATE, hasLostPlus ? PLUS_LOST : causeOf(reading.flaw, reading.kind), 1);
  }
  if (!reading.isExact) {
    leeway?.explain?.(der);
    throw damaged(KIND_CERTIFICATE, "a value in it is not encoded as DER has it", 1);
  }
  // `openssl x509` looks for PEM first, even within DER.
  const mayHoldPem = form === "der" && !(leeway?.trustsDer && reading.size === der.length);
  if (mayHoldPem && holdsBeginLine(der)) throw notExact("it is DER that holds PEM. Pass it in base64 or as PEM");
  if (form === "digits" && reading.size < der.length) throw notExact("more data follows the certificate", true);
  const bytes = der.subarray(0, reading.size);
  return form === "pem" && reading.size < der.length
    ? { bytes, reading, rest: der.subarray(reading.size) }
    : { bytes, reading };
}
