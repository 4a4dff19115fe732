import { BioError } from "../openssl-bio/certificates.js";
import { inspectCertificate } from "../openssl-bio/details.js";

/** Returns the details, with `faults` in place of any corrupt extension; or the BioError. */
export function detailsOf(entry) {
  try {
    entry.details ??= inspectCertificate(entry.der, { partial: true });
  } catch (error) {
    if (!(error instanceof BioError)) throw error;
    entry.details = error;
  }
  return entry.details;
}

/** The library checks no host, key or signature of a certificate that has a fault. */
export const isSound = (entry) => detailsOf(entry).faults?.length === 0;
