// Words for a search that found nothing. None quotes the input, which may be a secret.
import {
  KIND_ATTRIBUTE_CERTIFICATE,
  KIND_CERTIFICATE,
  KIND_CRL,
  KIND_KEY,
  KIND_OCSP,
  KIND_OCSP_ERROR,
  KIND_OTHER_CMS,
  KIND_OTHER_DER,
  KIND_PKCS12,
  KIND_REQUEST,
  KIND_SIGNED_DATA,
  KIND_TBS_CERTIFICATE,
} from "../generated/abi.js";
import { BioError } from "../runtime/error.js";
import { pathHint } from "../x509/errors.js";
import { excerpt } from "./characters.js";
import type { Span, Thing } from "./pieces.js";

/** How many encodings and containers may lie around an object, PEM's own base64 included. */
export const MOST_LAYERS = 6;

/** Where each thing was first seen. An OCSP error has a status. */
export type Seen = Map<Thing, Span & { status: number | undefined }>;

/** RFC 6960 4.2.1. */
const OCSP_STATUSES = [
  "successful",
  "malformedRequest",
  "internalError",
  "tryLater",
  "",
  "sigRequired",
  "unauthorized",
];

/** The most telling first. */
function descriptions(seen: Seen): [Thing, string][] {
  const status = seen.get(KIND_OCSP_ERROR)?.status ?? 0;
  return [
    ["commented out", "a PEM block that is commented out with #"],
    [KIND_CERTIFICATE, "a certificate: use readCertificates"],
    [KIND_CRL, "a certificate revocation list (CRL): use readCrls"],
    [KIND_PKCS12, "a PKCS#12 (.p12, .pfx) store, in which none could be read"],
    [KIND_ATTRIBUTE_CERTIFICATE, "an attribute certificate: use readTimes"],
    [KIND_TBS_CERTIFICATE, "the signed part of a certificate (a TBSCertificate), with no signature: use readTimes"],
    [KIND_OCSP, "an OCSP response that holds none: use readTimes"],
    [KIND_OCSP_ERROR, `an OCSP response with only a status: ${OCSP_STATUSES[status] || "unknown"} (${status})`],
    [KIND_SIGNED_DATA, "a PKCS#7 file that holds none"],
    [KIND_OTHER_CMS, "a CMS (PKCS#7) message of a kind that holds none, such as encrypted mail"],
    [
      KIND_REQUEST,
      "a certificate signing request (CSR), which has no dates: use the certificate that was issued for it",
    ],
    [KIND_KEY, "a private or public key: use the certificate file (often .crt or .pem) that goes with it"],
    ["zip", "a zip archive: unpack it first"],
    ["gzip", "gzip data: unpack it first"],
    ["other PEM", "PEM of some other thing"],
    [KIND_OTHER_DER, "DER of some other thing"],
  ];
}

/** Whether only armour and white space lie outside the span. */
function isAllOf(input: Uint8Array, { start, end }: Span): boolean {
  if (start > 256 || input.length - end > 256) return false;
  const outside = excerpt(input, 0, Math.floor(start)) + excerpt(input, Math.ceil(end), input.length);
  return /^[\s\0=\xef\xbb\xbf\xfe\xff]*$/.test(outside.replace(/-----[A-Z\d ]{1,64}-----/g, ""));
}

function describeUnknown(input: Uint8Array): string {
  const start = excerpt(input, 0, 2048);
  if (input.length <= 2048 && /^[\s\0\xef\xbb\xbf\xfe\xff]*$/.test(start)) return "it is empty";
  if (
    /^[\s\xef\xbb\xbf]*</.test(start) &&
    /<(!doctype html|html|head|body|title|h1)\b/i.test(start) &&
    !/^\s*<(h1|p|div) align/i.test(start)
  ) {
    return "it is an HTML page, probably an error or login page: check the address that it came from";
  }
  if (/^(\xfe\xed\xfe\xed|\xce\xce\xce\xce)/.test(start)) return "it is a Java keystore that holds none";
  return "it is neither PEM, DER nor base64 or hex of either";
}

function noCertificate(message: string, value: BioError["unsearched"]): BioError {
  return Object.defineProperty(new BioError("NO_CERTIFICATE", message), "unsearched", { value });
}

export function nothingFound(noun: string, seen: Seen, input: Uint8Array, given: string | Uint8Array): BioError {
  const isWhole = (thing: Thing): boolean => isAllOf(input, seen.get(thing) as Span);
  // A hash or a token may read as DER by chance, which is worth no mention.
  const known = descriptions(seen).find(([thing]) => seen.has(thing) && (thing !== KIND_OTHER_DER || isWhole(thing)));
  const words = known && `it ${isWhole(known[0]) ? "is" : "holds"} ${known[1]}`;
  return noCertificate(`No ${noun} in the input: ${words ?? pathHint(given) ?? describeUnknown(input)}`, undefined);
}

export function refused(thing: "zip" | "gzip" | "too deep", seen: Seen): BioError {
  const hidesSome = thing === "too deep" || seen.has(KIND_CERTIFICATE) || seen.has(KIND_CRL);
  const words =
    thing === "too deep"
      ? `it has more than ${MOST_LAYERS} layers of encodings and containers`
      : `it is, or holds, ${thing === "zip" ? "a zip archive" : "gzip data"}: unpack it first`;
  return noCertificate(`The input can't be read whole: ${words}`, hidesSome ? "hides some" : "archive");
}

export function lockedStore(): BioError {
  return noCertificate(
    "The input can't be read whole: it holds a PKCS#12 (.p12, .pfx) store whose certificates are encrypted. " +
      'Pass the option { pkcs12: (store) => openPkcs12(store, password) }, with openPkcs12 from "openssl-bio/pkcs12", ' +
      "or extract them with `openssl pkcs12 -nokeys -in FILE`",
    "hides some",
  );
}
