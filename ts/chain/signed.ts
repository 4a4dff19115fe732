import { bytesOf } from "../der/elements.js";
import type { CertificateDetails } from "../details/types.js";
import { ifSound, isSame } from "./der.js";
import { type Parts, partsIn } from "./parts.js";
import { checkFor, uncheckable } from "./schemes.js";
import { importPublicKey, proveAbility, subtle } from "./web-crypto.js";

/** Nothing protects the outer algorithm, so it must repeat the signed one (RFC 5280 4.1.1.2). */
function repeatsAlgorithm({ outerAlgorithm: outer, signedAlgorithm: signed }: Parts): boolean {
  if (outer.oid !== signed.oid) return false;
  if (outer.parameters === undefined || signed.parameters === undefined) return outer.parameters === signed.parameters;
  return isSame(bytesOf(outer.parameters), bytesOf(signed.parameters));
}

export async function checkSigned(certificate: Parts, issuer: Parts): Promise<boolean> {
  const webCrypto = subtle();
  const check = repeatsAlgorithm(certificate) ? ifSound(() => checkFor(certificate, issuer)) : undefined;
  if (check === undefined) return false;
  const { scheme } = check;
  // Copies, since Web Crypto takes no shared memory.
  const [signature, signed] = [new Uint8Array(check.signature), new Uint8Array(bytesOf(certificate.signed))];
  try {
    if (await webCrypto.verify(scheme, await importPublicKey(issuer, scheme), signature, signed)) return true;
    if (scheme.name === "ECDSA") await proveAbility(scheme);
    return false;
  } catch (cause) {
    throw uncheckable(certificate, issuer, cause);
  }
}

/**
 * Whether the issuer's key made the certificate's signature, as X509_verify says. It compares no names: `isIssuedBy` does.
 * This is not trust: no constraint, policy, date or revocation is checked. For that, use `openssl verify` or your TLS library.
 *
 * @param certificate - What `inspectCertificate` returned.
 * @param issuer - Likewise, for the certificate that holds the key.
 * @throws {BioError} UNSUPPORTED if the runtime's Web Crypto can't check it, as with DSA or MD5.
 * @example
 * ```js
 * import { readFileSync } from "node:fs";
 * import { inspectCertificate, isSignedBy } from "openssl-bio/details";
 *
 * const [leaf, root] = ["certificate.pem", "root.pem"].map((file) => inspectCertificate(readFileSync(file)));
 * console.log(String(await isSignedBy(leaf, root))); // true
 * ```
 */
export async function isSignedBy(certificate: CertificateDetails, issuer: CertificateDetails): Promise<boolean> {
  return checkSigned(partsIn(certificate, "certificate"), partsIn(issuer, "issuer"));
}
