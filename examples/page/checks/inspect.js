import { attempt } from "../attempt.js";
import { inspectCertificate } from "../openssl-bio/details.js";

/** Returns the details, with `faults` in place of any corrupt extension; or the BioError. */
export function detailsOf(entry) {
  entry.details ??= attempt(() => inspectCertificate(entry.der, { partial: true }));
  return entry.details;
}

/** The library checks no host, key or signature of a certificate that has a fault. */
export const isSound = (entry) => detailsOf(entry).faults?.length === 0;
