import type { CertificateDetails } from "../../details/types.js";
import { LINK_AUTHORITY_ISSUERS, LINK_AUTHORITY_SERIAL, LINK_DIRECTORY, LINK_SERIAL } from "../../generated/abi.js";
import { type Decoded, decoded, isProxy } from "../decoded.js";
import { isSame } from "../der.js";
import { suitsSignature } from "../keys/types.js";
import { canonical } from "../links.js";

/** X509_check_akid (RFC 5280 4.2.1.1). A part that is left out agrees with any issuer. */
function agreesWithAuthority({ details: { authorityKeyId }, links }: Decoded, issuer: Decoded): boolean {
  const { subjectKeyId } = issuer.details;
  if (authorityKeyId !== null && subjectKeyId !== null && authorityKeyId !== subjectKeyId) return false;
  const serial = links.first(LINK_AUTHORITY_SERIAL);
  if (serial !== undefined && !isSame(serial, issuer.links.first(LINK_SERIAL) as Uint8Array)) return false;
  // These name the issuer's own issuer. OpenSSL compares the first directory name alone.
  const directory = links.names(LINK_AUTHORITY_ISSUERS)?.find(({ form }) => form === LINK_DIRECTORY);
  return directory === undefined || canonical(directory) === issuer.issuer;
}

/** Whether the names, the identifiers and the type of key fit. */
export function pointsTo(certificate: Decoded, issuer: Decoded): boolean {
  return (
    certificate.issuer === issuer.subject &&
    agreesWithAuthority(certificate, issuer) &&
    suitsSignature(issuer, certificate)
  );
}

export function isSelfIssued({ subject, issuer }: Decoded): boolean {
  return subject === issuer;
}

/** OpenSSL's EXFLAG_SS, for which no signature is checked. */
export function looksSelfSigned(certificate: Decoded): boolean {
  return pointsTo(certificate, certificate);
}

/** RFC 3820 3.1: a proxy certificate is signed with an ordinary key. */
function maySign(issuer: Decoded, { details }: Decoded): boolean {
  return issuer.details.keyUsage?.includes(isProxy(details) ? "digitalSignature" : "keyCertSign") ?? true;
}

export function checkIssued(certificate: Decoded, issuer: Decoded): boolean {
  return !certificate.flaw && !issuer.flaw && pointsTo(certificate, issuer) && maySign(issuer, certificate);
}

/**
 * Whether the certificate names that issuer, as X509_check_issued says. It checks no signature: `isSignedBy` does.
 * To decide whether to trust a certificate, use `verifyChain`.
 *
 * @param certificate - What `inspectCertificate` returned.
 * @param issuer - Likewise, for the certificate that may have issued it.
 * @throws {BioError} INVALID_ARGUMENT if the `der` of either is no certificate.
 * @example
 * ```js
 * import { readFileSync } from "node:fs";
 * import { inspectCertificate, isIssuedBy } from "openssl-bio/details";
 *
 * const [leaf, root] = ["certificate.pem", "root.pem"].map((file) => inspectCertificate(readFileSync(file)));
 * console.log(`${isIssuedBy(leaf, root)} ${isIssuedBy(root, leaf)}`); // true false
 * ```
 */
export function isIssuedBy(certificate: CertificateDetails, issuer: CertificateDetails): boolean {
  return checkIssued(decoded(certificate, "certificate"), decoded(issuer, "issuer"));
}
