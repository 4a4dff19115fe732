import { contentOf, type Element, expect, fieldsOf, partsOf } from "../der/elements.js";
import type { CertificateDetails } from "../details/types.js";
import { elementIn, isSame } from "./der.js";
import { isInvalid, isProxy } from "./invalid.js";
import { suitsSignature } from "./key-types.js";
import { isSameName } from "./names.js";
import { extensionsOf, type Parts, partsIn } from "./parts.js";

// RFC 5280 4.2.1.1.
const AUTHORITY_KEY_IDENTIFIER = "2.5.29.35";
const AUTHORITY_CERT_ISSUER = 0xa1;
const AUTHORITY_CERT_SERIAL_NUMBER = 0x82;
const DIRECTORY_NAME = 0xa4;

/** The names are those of the issuer's own issuer. OpenSSL compares the first directory name alone. */
function namesIssuerOf(names: Element, issuer: Parts): boolean {
  const directory = [...partsOf(names)].find(({ identifier }) => identifier === DIRECTORY_NAME);
  return directory === undefined || isSameName(expect(fieldsOf(directory, 1)[0]), issuer.issuer);
}

/** X509_check_akid. A part that is left out agrees with any issuer. */
function agreesWithAuthority(certificate: Parts, issuer: Parts): boolean {
  const [{ authorityKeyId }, { subjectKeyId }] = [certificate.details, issuer.details];
  if (authorityKeyId !== null && subjectKeyId !== null && authorityKeyId !== subjectKeyId) return false;
  const [value] = extensionsOf(certificate, AUTHORITY_KEY_IDENTIFIER);
  return (value === undefined ? [] : fieldsOf(elementIn(value), 3)).every((field) =>
    field.identifier === AUTHORITY_CERT_SERIAL_NUMBER
      ? isSame(contentOf(field), contentOf(issuer.serialNumber))
      : field.identifier !== AUTHORITY_CERT_ISSUER || namesIssuerOf(field, issuer),
  );
}

/** RFC 3820 3.1: a proxy certificate is signed with an ordinary key. */
function maySign(issuer: Parts, certificate: Parts): boolean {
  return issuer.details.keyUsage?.includes(isProxy(certificate) ? "digitalSignature" : "keyCertSign") ?? true;
}

export function checkIssued(certificate: Parts, issuer: Parts): boolean {
  return (
    isSameName(certificate.issuer, issuer.subject) &&
    !isInvalid(certificate) &&
    !isInvalid(issuer) &&
    agreesWithAuthority(certificate, issuer) &&
    suitsSignature(issuer, certificate) &&
    maySign(issuer, certificate)
  );
}

/**
 * Whether the certificate names that issuer, as X509_check_issued says. It checks no signature: `isSignedBy` does.
 * This is not trust: no constraint, policy, date or revocation is checked. For that, use `openssl verify` or your TLS library.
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
  return checkIssued(partsIn(certificate, "certificate"), partsIn(issuer, "issuer"));
}
