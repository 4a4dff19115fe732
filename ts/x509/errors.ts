// Words for a search that failed. None quotes the input, which may be a secret.
import {
  FLAW_ALGORITHM,
  FLAW_CHARACTER,
  FLAW_CORRUPT,
  FLAW_CUT_OFF,
  FLAW_EMPTY,
  FLAW_END,
  FLAW_EXTENSIONS,
  FLAW_HEADLESS,
  FLAW_ISSUER,
  FLAW_KEY,
  FLAW_NONE,
  FLAW_PLUS_LOST,
  FLAW_READ_AS_TEXT,
  FLAW_REVOKED,
  FLAW_SERIAL,
  FLAW_SIGNATURE,
  FLAW_START,
  FLAW_STRUCTURE,
  FLAW_SUBJECT,
  type Flaw,
  KIND_ATTRIBUTE_CERTIFICATE,
  KIND_CERTIFICATE,
  KIND_COMMENTED_OUT,
  KIND_CRL,
  KIND_GZIP,
  KIND_KEY,
  KIND_OCSP,
  KIND_OTHER_CMS,
  KIND_OTHER_DER,
  KIND_OTHER_PEM,
  KIND_PKCS12,
  KIND_REQUEST,
  KIND_SIGNED_DATA,
  KIND_TOO_DEEP,
  KIND_ZIP,
  type Kind,
  MOST_LAYERS,
} from "../generated/abi.js";
import { BioError } from "../runtime/error.js";

function partOf(flaw: Flaw, kind: Kind): string {
  switch (flaw) {
    case FLAW_NONE:
    case FLAW_STRUCTURE:
      return "its DER structure is corrupt";
    case FLAW_CUT_OFF:
      return "it is cut off";
    case FLAW_HEADLESS:
      return "its beginning is lost or corrupt";
    case FLAW_READ_AS_TEXT:
      return "it is binary that was read as text: pass the file's bytes, with no encoding";
    case FLAW_PLUS_LOST:
      return "each + in its base64 has become a space: decode it with decodeURIComponent, not as a form";
    case FLAW_CHARACTER:
      return "a character that is not base64 does not belong in it";
    case FLAW_EMPTY:
      return "its PEM block is empty";
    case FLAW_CORRUPT:
      return "its PEM block is corrupt, or holds something else";
    case FLAW_SERIAL:
      return "its serial number is corrupt";
    case FLAW_ALGORITHM:
      return "its signature algorithm is corrupt";
    case FLAW_ISSUER:
      return "its issuer name is corrupt";
    case FLAW_START:
      return `its ${kind === KIND_CRL ? "thisUpdate" : "notBefore"} time is corrupt`;
    case FLAW_END:
      return `its ${kind === KIND_CRL ? "nextUpdate" : "notAfter"} time is corrupt`;
    case FLAW_SUBJECT:
      return "its subject name is corrupt";
    case FLAW_KEY:
      return "its public key is corrupt";
    case FLAW_EXTENSIONS:
      return "its list of extensions is corrupt";
    case FLAW_REVOKED:
      return "its list of revoked certificates is corrupt";
    case FLAW_SIGNATURE:
      return "its signature is corrupt";
  }
}

export function damaged(wanted: number, kind: Kind, flaw: Flaw, position: number): BioError {
  const container = kind === KIND_SIGNED_DATA ? "PKCS#7" : kind === KIND_OCSP ? "OCSP response" : undefined;
  const cause =
    container !== undefined && (flaw === FLAW_CUT_OFF || flaw === FLAW_STRUCTURE)
      ? `the ${container} around it is ${flaw === FLAW_CUT_OFF ? "cut off" : "corrupt"}`
      : partOf(flaw, kind);
  const what = kind === KIND_CRL || wanted === 1 << KIND_CRL ? "CRL" : "Certificate";
  return new BioError("BAD_CERTIFICATE", `${what} ${position} is damaged: ${cause}`, { position });
}

/** The most telling first. */
function advice(): [Kind, string][] {
  return [
    [KIND_TOO_DEEP, `it has more than ${MOST_LAYERS} layers of encodings and containers`],
    [KIND_COMMENTED_OUT, "it has a block that is commented out with #"],
    [KIND_CERTIFICATE, "it is a certificate: use readCertificates"],
    [KIND_CRL, "it is a certificate revocation list (CRL): use readCrls"],
    [
      KIND_PKCS12,
      "it is a PKCS#12 (.p12, .pfx) file, which is encrypted: extract the certificates with `openssl pkcs12 -nokeys -in FILE`",
    ],
    [KIND_ATTRIBUTE_CERTIFICATE, "it is an attribute certificate: use readTimes"],
    [KIND_OCSP, "it is an OCSP response that holds none: use readTimes"],
    [KIND_SIGNED_DATA, "it is a PKCS#7 file that holds none"],
    [KIND_OTHER_CMS, "it is a CMS (PKCS#7) message of a kind that holds none, such as encrypted mail"],
    [
      KIND_REQUEST,
      "it is a certificate signing request (CSR), which has no dates: use the certificate that was issued for it",
    ],
    [KIND_KEY, "it is a private or public key: use the certificate file (often .crt or .pem) that goes with it"],
    [KIND_ZIP, "it is, or holds, a zip archive: unpack it first"],
    [KIND_GZIP, "it is, or holds, gzip data: unpack it first"],
    [KIND_OTHER_PEM, "it is PEM of some other thing"],
    [KIND_OTHER_DER, "it is DER of some other thing"],
  ];
}

function adviceFor(seen: number): [Kind, string] | undefined {
  return advice().find(([kind]) => (seen >> kind) & 1);
}

function noCertificate(message: string, value: BioError["unsearched"]): BioError {
  return Object.defineProperty(new BioError("NO_CERTIFICATE", message), "unsearched", { value });
}

export function refused(kind: Kind, seen: number): BioError {
  const hidesSome = kind === KIND_TOO_DEEP || (seen & ((1 << KIND_CERTIFICATE) | (1 << KIND_CRL))) !== 0;
  return noCertificate(
    `The input can't be read whole: ${adviceFor(1 << kind)?.[1]}`,
    hidesSome ? "hides some" : "archive",
  );
}

function describeUnknown(data: string | Uint8Array): string {
  const start = typeof data === "string" ? data.slice(0, 2048) : String.fromCharCode(...data.subarray(0, 2048));
  if (data.length <= 2048 && /^[\s\0\xef\xbb\xbf\xfe\xff]*$/.test(start)) return "it is empty";
  if (/<(!doctype html|html|head|body|title|h1)\b/i.test(start)) {
    return "it is an HTML page, probably an error or login page: check the address that it came from";
  }
  if (/^(\xfe\xed\xfe\xed|\xce\xce\xce\xce)/.test(start)) return "it is a Java keystore that holds none";
  return "it is neither PEM, DER nor base64 or hex of either";
}

export function nothingFound(wanted: number, seen: number, data: string | Uint8Array): BioError {
  const what = wanted === 1 << KIND_CRL ? "CRL" : (wanted >> KIND_OTHER_DER) & 1 ? "date" : "certificate";
  const [kind, words = describeUnknown(data)] = adviceFor(seen) ?? [];
  return noCertificate(`No ${what} in the input: ${words}`, kind === KIND_PKCS12 ? "hides some" : undefined);
}
