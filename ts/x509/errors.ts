// Words for what the reader found wrong. None quotes the input, which may be a secret.
import {
  FLAW_ALGORITHM,
  FLAW_CUT_OFF,
  FLAW_END,
  FLAW_EXTENSIONS,
  FLAW_HEADLESS,
  FLAW_ISSUER,
  FLAW_KEY,
  FLAW_LONG_NAME,
  FLAW_NONE,
  FLAW_REVOKED,
  FLAW_SERIAL,
  FLAW_SIGNATURE,
  FLAW_START,
  FLAW_STRUCTURE,
  FLAW_SUBJECT,
  type Flaw,
  KIND_CRL,
  KIND_OCSP,
  KIND_PKCS12,
  KIND_SIGNED_DATA,
  type Kind,
} from "../generated/abi.js";
import { BioError } from "../runtime/error.js";

export const CUT_OFF = "it is cut off";
export const HEADLESS = "its beginning is lost or corrupt";
export const CORRUPT_BLOCK = "its PEM block is corrupt, or holds something else";
export const READ_AS_TEXT = "it is binary that was read as text: pass the file's bytes, with no encoding";
export const PLUS_LOST = "each + in its base64 has become a space: decode it with decodeURIComponent, not as a form";

export function causeOf(flaw: Flaw, kind: Kind): string {
  const containers: Partial<Record<Kind, string>> = {
    [KIND_SIGNED_DATA]: "PKCS#7",
    [KIND_OCSP]: "OCSP response",
    [KIND_PKCS12]: "PKCS#12 store",
  };
  const parts: Record<Exclude<Flaw, typeof FLAW_CUT_OFF | typeof FLAW_HEADLESS | typeof FLAW_LONG_NAME>, string> = {
    [FLAW_NONE]: "DER structure",
    [FLAW_STRUCTURE]: "DER structure",
    [FLAW_SERIAL]: "serial number",
    [FLAW_ALGORITHM]: "signature algorithm",
    [FLAW_ISSUER]: "issuer name",
    [FLAW_START]: kind === KIND_CRL ? "thisUpdate time" : "notBefore time",
    [FLAW_END]: kind === KIND_CRL ? "nextUpdate time" : "notAfter time",
    [FLAW_SUBJECT]: "subject name",
    [FLAW_KEY]: "public key",
    [FLAW_EXTENSIONS]: "list of extensions",
    [FLAW_REVOKED]: "list of revoked certificates",
    [FLAW_SIGNATURE]: "signature",
  };
  if (kind in containers)
    return `the ${containers[kind]} around it is ${flaw === FLAW_CUT_OFF ? "cut off" : "corrupt"}`;
  if (flaw === FLAW_LONG_NAME) return "its subject or issuer name is over the limit of 1 MiB, which OpenSSL has too";
  return flaw === FLAW_CUT_OFF ? CUT_OFF : flaw === FLAW_HEADLESS ? HEADLESS : `its ${parts[flaw]} is corrupt`;
}

export function damaged(
  kind: Kind,
  cause: string,
  position: number,
  reason: "damaged" | "placeholder" = "damaged",
): BioError {
  const what = kind === KIND_CRL ? "CRL" : "Certificate";
  return new BioError("BAD_CERTIFICATE", `${what} ${position} is damaged: ${cause}`, { position, reason });
}

/** For `parseCertificate`. With `isSearchable`, the search would make more of the input. */
export function notExact(cause: string, isSearchable = false, reason: BioError["reason"] = "unknown"): BioError {
  const advice = isSearchable ? ". readCertificates searches a document, but is not for an identity" : "";
  return new BioError("NO_CERTIFICATE", `The input is not plainly one certificate: ${cause}${advice}`, { reason });
}

export function several(): BioError {
  return notExact("it is several values, such as a chain, or the proxy's header joined to one that the client sent");
}

/** A hint for `readCertificates("site.pem")`, which many try first. */
export function pathHint(input: unknown): string | undefined {
  if (typeof input !== "string" || input.length > 1024 || /[\n<>{}=;]|:\/\//.test(input.replace(/^file:/, ""))) {
    return undefined;
  }
  const isPath = /^(file:|\.{0,2}\/|~\/|[a-z]:[\\/]|\.{1,2}\\|\\\\)|\w\.[a-z][a-z\d]{1,11}$/i.test(input);
  return isPath ? "it looks like a file's path: read the file, and pass its content" : undefined;
}
