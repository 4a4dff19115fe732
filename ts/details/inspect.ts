import { checkFlag, optionIn } from "../runtime/arguments.js";
import type { Bytes } from "../runtime/bytes.js";
import { inRoom } from "../runtime/memory/room.js";
import { giveBackMemory } from "../runtime/module/module.js";
import { loadExact } from "../x509/exact.js";
import { type Certificate, toCertificate } from "../x509/fields.js";
import { withDetails } from "./fill.js";
import { detailsModule } from "./module.js";
import { type Fault, readRecords, refuseFaults, type TakeRecord } from "./records.js";
import type { CertificateDetails, ExtensionField, PartialDetails } from "./types.js";

const LEEWAY = { explain: (der: Uint8Array): void => refuseFaults(readRecords(der)), trustsDer: true };

const FIELDS: Record<string, ExtensionField[]> = {
  basicConstraints: ["isCa", "pathLength"],
  keyUsage: ["keyUsage"],
  extendedKeyUsage: ["extendedKeyUsage"],
  subjectKeyIdentifier: ["subjectKeyId"],
  authorityKeyIdentifier: ["authorityKeyId"],
  subjectAltName: ["altNames"],
  authorityInfoAccess: ["ocspUrls", "caIssuerUrls"],
  crlDistributionPoints: ["crlUrls"],
};

function withoutFaulty(details: CertificateDetails, faults: Fault[]): PartialDetails {
  const partial: PartialDetails = { ...details, faults: faults.map(({ cause }) => cause) };
  // Without `extensions`, `matchesHost` and the others refuse it.
  for (const { extension } of faults)
    for (const field of [...(FIELDS[extension] ?? []), "extensions"] as const) delete partial[field];
  return partial;
}

export function inspect(input: unknown, takeLink?: TakeRecord): [CertificateDetails, Fault[]] {
  try {
    const certificate = inRoom(() => {
      const { rest, ...sound } = loadExact(detailsModule, input, LEEWAY);
      return Object.assign(toCertificate(sound, 1, true), rest && { trustSettings: rest.slice() });
    });
    return withDetails(certificate as Certificate & { der: Bytes }, takeLink);
  } finally {
    giveBackMemory(detailsModule);
  }
}

/**
 * What `parseCertificate` gives, and the certificate's key, usages, URLs and fingerprints. It verifies nothing.
 *
 * @param input - PEM, DER, or the value of a proxy's header. It may have 1 MiB at most.
 * @param options - `partial: true` lists a corrupt extension in `faults` and leaves out its fields, where it would have thrown.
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
export function inspectCertificate(
  input: string | Uint8Array | ArrayBufferLike,
  options: { partial: true },
): PartialDetails;
/** What `parseCertificate` gives, and the certificate's key, usages, URLs and fingerprints; or an exception. */
export function inspectCertificate(
  input: string | Uint8Array | ArrayBufferLike,
  options?: { partial?: false | undefined } | number,
): CertificateDetails;
export function inspectCertificate(input: unknown, options?: unknown): CertificateDetails | PartialDetails {
  const isPartial = checkFlag(optionIn(options, "partial"), "partial");
  const [details, faults] = inspect(input);
  if (isPartial) return withoutFaulty(details, faults);
  refuseFaults(faults);
  return details;
}
