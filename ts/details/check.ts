import { checkBytes, optionIn, wrongType } from "../runtime/arguments.js";
import { BioError } from "../runtime/error.js";
import type { CertificateDetails } from "./types.js";

/** Returns its DER. Only `inspectCertificate` has checked that the extensions are sound, and that none stands twice. */
export function checkDetails(details: CertificateDetails, name: string): Uint8Array {
  if (!Array.isArray(optionIn(details, "extensions")))
    throw wrongType(name, "what inspectCertificate returns", details);
  return checkBytes(details.der, `${name}.der`, "a Uint8Array");
}

export function notCertificate(name: string): BioError {
  return new BioError("INVALID_ARGUMENT", `${name}.der is not a certificate`);
}
