// The errors of a search. None quotes the input, which may be a secret.
import * as abi from "../generated/abi.js";
import { BioError } from "../runtime/error.js";
import { damaged, pathHint } from "../x509/errors.js";
import { excerpt } from "./characters.js";
import { type Entry, type Findings, offsetOfEntry } from "./findings.js";
import { offsetOf, type Place } from "./layer.js";
import { type Accepted, ARCHIVES, type Format, isArchive, type Part, type Unopened } from "./pieces.js";

/** How many encodings and containers may lie around an object, PEM's own base64 included. */
export const MOST_LAYERS = 6;

/** RFC 6960 4.2.1. */
const OCSP_STATUSES = "successful malformedRequest internalError tryLater unknown sigRequired unauthorized".split(" ");
/** White space, and the NULs and byte-order marks of UTF-8 and UTF-16. */
const BLANK = /^[\s\0\xef\xbb\xbf\xfe\xff]*$/;
const JAVA_KEYSTORE = /^(\xfe\xed\xfe\xed|\xce{4})/;
const HTML_TAG = /<(!doctype html|html|head|body|title|h1)\b/i;
/** A JKS keystore of no entries, or a JCEKS one, whose entries may all be secret keys. */
const EMPTY_KEYSTORE = /^(\xfe\xed\xfe\xed\0{3}.\0{4}|\xce{4})/s;

/** The most telling first. */
function descriptions({ seen }: Findings): [Format, string][] {
  const [response] = seen.get(abi.KIND_OCSP_ERROR) ?? [];
  const status = response?.layer.bytes[response.end - 1] ?? 0;
  return [
    ["commented out", "a PEM block that is commented out with #"],
    [abi.KIND_CERTIFICATE, "a certificate: use readCertificates"],
    [abi.KIND_CRL, "a certificate revocation list (CRL): use readCrls"],
    [abi.KIND_PKCS12, "a PKCS#12 (.p12, .pfx) store, in which none could be read"],
    [abi.KIND_ATTRIBUTE_CERTIFICATE, "an attribute certificate: use readTimes"],
    [abi.KIND_TBS_CERTIFICATE, "the signed part of a certificate (a TBSCertificate), with no signature: use readTimes"],
    [abi.KIND_OCSP, "an OCSP response that holds none: use readTimes"],
    [abi.KIND_OCSP_ERROR, `an OCSP response with only a status: ${OCSP_STATUSES[status] ?? "unknown"} (${status})`],
    [abi.KIND_SIGNED_DATA, "a PKCS#7 file that holds none"],
    [abi.KIND_OTHER_CMS, "a CMS (PKCS#7) message of a kind that holds none"],
    [
      abi.KIND_REQUEST,
      "a certificate signing request (CSR), which has no dates: use the certificate that was issued for it",
    ],
    [abi.KIND_KEY, "a private or public key: use the certificate file (often .crt or .pem) that goes with it"],
    ...ARCHIVES.map((archive): [Format, string] => [archive, `${archive}: unpack it first`]),
    ["other PEM", "PEM of some other thing"],
    [abi.KIND_OTHER_DER, "DER of some other thing"],
  ];
}

/** Whether only armour and white space lie outside the places. */
function isAllOf(input: Uint8Array, [first, last]: [Place, Place]): boolean {
  const [start, end] = [offsetOf(first.layer, first.start), offsetOf(last.layer, last.end)];
  if (start > 256 || input.length - end > 256) return false;
  const outside = excerpt(input, 0, start) + excerpt(input, end, input.length);
  return BLANK.test(outside.replace(/=|-----[A-Z\d ]{1,64}-----/g, ""));
}

function describeUnknown(input: Uint8Array): string {
  const start = excerpt(input, 0, 2048);
  if (input.length <= 2048 && BLANK.test(start)) return "it is empty";
  // A README may begin with a centred heading.
  const isHtml = /^[\s\xef\xbb\xbf]*</.test(start) && HTML_TAG.test(start) && !/^\s*<(h1|p|div) align/i.test(start);
  if (isHtml) return "it is an HTML page, probably an error or login page: check the address that it came from";
  if (JAVA_KEYSTORE.test(start)) return "it is a Java keystore that holds none";
  return "it is neither PEM, DER nor base64 or hex of either";
}

function reasonOfAbsence({ seen }: Findings, format: Format | undefined, input: Uint8Array): Reason {
  if (ARCHIVES.some((archive) => seen.has(archive))) return "archive";
  const start = excerpt(input, 0, 16_384);
  const isKnown = format !== undefined && format !== abi.KIND_OTHER_DER && format !== "commented out";
  // A key and an error page, joined by `cat`, are what a failed renewal leaves.
  return (isKnown && !HTML_TAG.test(start)) || EMPTY_KEYSTORE.test(start) ? "something else" : "unknown";
}

export function nothingFound(noun: string, found: Findings, input: Uint8Array, given: unknown): BioError {
  const { seen } = found;
  const isWhole = (format: Format): boolean => isAllOf(input, seen.get(format) as [Place, Place]);
  // A hash or a token may read as DER by chance, which is worth no mention.
  const known = descriptions(found).find(([each]) => seen.has(each) && (each !== abi.KIND_OTHER_DER || isWhole(each)));
  const words = known && `it ${isWhole(known[0]) ? "is" : "holds"} ${known[1]}`;
  const message = `No ${noun} in the input: ${words ?? pathHint(given) ?? describeUnknown(input)}`;
  return new BioError("NO_CERTIFICATE", message, { reason: reasonOfAbsence(found, known?.[0], input) });
}

const OBSTACLES = {
  "encrypted mail": "it is, or holds, encrypted mail (a CMS envelope): decrypt it first",
  "too deep": `it has more than ${MOST_LAYERS} layers of encodings and containers`,
  locked:
    "it holds a PKCS#12 (.p12, .pfx) store whose certificates are encrypted. " +
    'Pass the option { pkcs12: (store) => openPkcs12(store, password) }, with openPkcs12 from "openssl-bio/pkcs12", ' +
    "or extract them with: openssl pkcs12 -legacy -nokeys -in FILE",
};

function unopened({ obstacle, isOpaque }: Unopened, { seen }: Findings, position: number): BioError {
  if (typeof obstacle !== "string") return obstacle;
  const reason = isArchive(obstacle) ? "archive" : obstacle;
  const isReadInPart = reason === "archive" && !isOpaque && (seen.has(abi.KIND_CERTIFICATE) || seen.has(abi.KIND_CRL));
  const cause = isArchive(obstacle) ? `it is, or holds, ${obstacle}: unpack it first` : OBSTACLES[obstacle];
  const message = `The input can't be read whole: ${cause}`;
  return new BioError("NO_CERTIFICATE", message, isReadInPart ? { reason, position } : { reason });
}

type Reason = NonNullable<BioError["reason"]>;
type ToResults<Result> = (piece: Accepted | Part, position: number) => Result[];

function outcomeOf<Result>(
  found: Findings,
  piece: Entry["piece"],
  position: number,
  toResults: ToResults<Result>,
): Result[] | BioError {
  if (piece.type === "unopened") return unopened(piece, found, position);
  if (piece.type === "damage") return damaged(piece.kind, piece.cause, position, piece.reason);
  try {
    return toResults(piece, position);
  } catch (error) {
    // Only now is an object's time judged. An error with no reason, such as a lack of memory, is not the input's fault.
    if (error instanceof BioError && error.reason !== undefined) return error;
    throw error;
  }
}

/** An object's results, or the error for a problem, which names its line. */
export function convert<Result>(
  found: Findings,
  entry: Entry,
  position: number,
  lineAt: (offset: number) => number,
  toResults: ToResults<Result>,
): Result[] | BioError {
  const { piece, isText } = entry;
  const outcome = outcomeOf(found, piece, position, toResults);
  const isFromCaller = piece.type === "unopened" && outcome === piece.obstacle;
  if (Array.isArray(outcome) || !isText || isFromCaller) return outcome;
  return new BioError(outcome.code, `${outcome.message} (line ${lineAt(offsetOfEntry(entry))})`, { ...outcome });
}
