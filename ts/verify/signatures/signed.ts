import type { CertificateDetails } from "../../details/types.js";
import { countBits } from "../../details/values.js";
import { LINK_OUTER_ALGORITHM, LINK_SIGNED, LINK_SIGNED_ALGORITHM } from "../../generated/abi.js";
import type { Bytes } from "../../runtime/bytes.js";
import { type Decoded, decoded } from "../decoded.js";
import { ifSound, isSame } from "../der.js";
import { checkFor, uncheckable } from "./schemes.js";
import { importPublicKey, proveAbility, subtle } from "./web-crypto.js";

/** Nothing protects the outer algorithm, so it must repeat the signed one (RFC 5280 4.1.1.2). */
function repeatsAlgorithm({ links }: Decoded): boolean {
  return isSame(links.first(LINK_OUTER_ALGORITHM) as Bytes, links.first(LINK_SIGNED_ALGORITHM) as Bytes);
}

/** Bun imports a key with any other exponent, and then calls each of its signatures false. */
function isTakenEverywhere(exponent: Uint8Array): boolean {
  return countBits(exponent) > 1 && countBits(exponent) <= 33 && (exponent.at(-1) as number) % 2 === 1;
}

export async function checkSigned(certificate: Decoded, issuer: Decoded): Promise<boolean> {
  const webCrypto = subtle();
  const check = repeatsAlgorithm(certificate) ? ifSound(() => checkFor(certificate, issuer)) : undefined;
  if (check === undefined) return false;
  const { scheme, key, signature } = check;
  const signed = certificate.links.first(LINK_SIGNED) as Bytes;
  try {
    if (await webCrypto.verify(scheme, await importPublicKey(key, scheme), signature as Bytes, signed)) return true;
    if (scheme.name === "ECDSA") await proveAbility(scheme);
  } catch (cause) {
    throw uncheckable(certificate, issuer, cause);
  }
  if (Array.isArray(key) && !isTakenEverywhere(key[1])) throw uncheckable(certificate, issuer);
  return false;
}

/**
 * Whether the issuer's key made the certificate's signature, as X509_verify says. It compares no names: `isIssuedBy` does.
 * To decide whether to trust a certificate, use `verifyChain`.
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
  return checkSigned(decoded(certificate, "certificate"), decoded(issuer, "issuer"));
}
