// Says what an input is, when it is not a certificate.
import { KIND_CRL, KIND_KEY, KIND_PKCS12, KIND_REQUEST } from "../generated/abi.js";
import type { BioError } from "../runtime/error.js";
import { decodeUtf8 } from "../runtime/text.js";
import { notExact, pathHint, READ_AS_TEXT } from "./errors.js";
import { mayHoldDates } from "./kinds.js";
import { type ReaderModule, readIn } from "./reader.js";

/** A SEQUENCE, and the first byte of a long length after it was read as UTF-8, Latin-1 or Windows-1252. */
const MISREAD_DER = /^0[\ufffd\x80-\x84\u20ac\u201a\u0192]/;
const LAST_CONTINUATION_BYTE = 0xbf;
/** After any byte-order mark, which is no UTF-8, NULs stand between the characters. */
const WIDE_TEXT = /^[\0\ufffd]{0,7}(?:[\s!-~]\0{1,3}){8}/;
/** The last word of the first block's label. */
const FIRST_LABEL = /^\s*-----BEGIN [A-Z\d ]*(KEY|REQUEST|PARAMETERS|CRL|PKCS12)-----/;

/** `decoded` is what the input's digits decode to, or else the input. */
export function noCertificate(module: ReaderModule, data: string | Uint8Array, decoded: string | Uint8Array): BioError {
  const text = typeof data === "string" ? data : decodeUtf8(data);
  const reading = typeof decoded === "string" ? undefined : readIn(module, decoded, true);
  const label = FIRST_LABEL.exec(text)?.[1];
  const kind = reading?.kind;
  const other = (what: string): BioError => notExact(`it is ${what}`, false, "something else");
  if (kind === KIND_PKCS12 || label === "PKCS12") {
    const advice = 'open it with openPkcs12 from "openssl-bio/pkcs12"';
    return notExact(`it is a PKCS#12 (.p12, .pfx) store: ${advice}`, false, "locked");
  }
  // We have just read the bytes as text ourselves, so 30 82 doesn't count, but 30 EF BF BD does.
  const isText = typeof data === "string" || (data[1] ?? 0) > LAST_CONTINUATION_BYTE;
  if (isText && MISREAD_DER.test(text)) return notExact(READ_AS_TEXT, false, "damaged");
  if (WIDE_TEXT.test(text)) return notExact("it is text in UTF-16 or UTF-32: save it again as UTF-8", true);
  if (text.trim() === "") return notExact("it is empty");
  if (kind === KIND_KEY || label === "KEY") return other("a key, not a certificate");
  if (kind === KIND_REQUEST || label === "REQUEST") return other("a signing request (CSR), not a certificate");
  if (kind === KIND_CRL || label === "CRL") return other("a CRL, not a certificate: readCrls reads it");
  const hint = pathHint(data);
  const isKnown = (reading?.isCertain === true && !mayHoldDates(reading.kind)) || label !== undefined;
  return notExact(
    hint ?? "it is not a certificate in PEM, DER, base64 or hex",
    hint === undefined,
    isKnown ? "something else" : "unknown",
  );
}
