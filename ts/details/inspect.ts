import type { Bytes } from "../runtime/bytes.js";
import { giveBackMemory } from "../runtime/module/module.js";
import { loadExact } from "../x509/exact.js";
import { type Certificate, toCertificate } from "../x509/fields.js";
import { withDetails } from "./fill.js";
import { detailsModule } from "./module.js";
import { readRecords } from "./records.js";
import type { CertificateDetails } from "./types.js";

/**
 * What `parseCertificate` gives, and the certificate's key, usages, URLs and fingerprints. It verifies nothing.
 *
 * @param input - PEM, DER, or the value of a proxy's header. It may have 1 MiB at most.
 * @throws {BioError} As `parseCertificate` does. BAD_CERTIFICATE too if an extension that it decodes is corrupt, or appears twice.
 * @example
 * ```js
 * import { readFileSync } from "node:fs";
 * import { inspectCertificate } from "openssl-bio/details";
 *
 * const { isCa, publicKey } = inspectCertificate(readFileSync("certificate.pem"));
 * console.log(`${isCa} ${publicKey.bits}`); // false 2048
 * ```
 */
export function inspectCertificate(input: string | Uint8Array | ArrayBuffer): CertificateDetails {
  try {
    const certificate = toCertificate(
      loadExact(detailsModule, input, { explain: readRecords, trustsDer: true }),
      1,
      true,
    );
    return withDetails(certificate as Certificate & { der: Bytes });
  } finally {
    giveBackMemory(detailsModule);
  }
}
