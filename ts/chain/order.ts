import type { CertificateDetails } from "../details/types.js";
import { wrongType } from "../runtime/arguments.js";
import { BioError } from "../runtime/error.js";
import { Asn1Time } from "../time/asn1-time.js";
import { checkIssued } from "./issued.js";
import { isSameName } from "./names.js";
import { type Parts, partsIn } from "./parts.js";
import { checkSigned } from "./signed.js";
import { subtle } from "./web-crypto.js";

const MOST_CERTIFICATES = 10_000;
/** Without a limit, many certificates of one name would each be tried at each step. */
const MOST_SIGNATURES = 100;

type SignatureCheck = typeof checkSigned;

function limitedCheck(): SignatureCheck {
  let left = MOST_SIGNATURES;
  return (certificate, issuer) => {
    if (left-- === 0) throw new BioError("INPUT_TOO_LARGE", "Ordering this chain takes over 100 signature checks");
    return checkSigned(certificate, issuer);
  };
}

/** The first copy of each certificate but the leaf, in order. */
function distinct(leaf: CertificateDetails, others: Iterable<CertificateDetails>): Set<Parts> {
  if (typeof others?.[Symbol.iterator] !== "function") throw wrongType("others", "a list", others);
  const seen = new Set([leaf.sha256Fingerprint]);
  const pool = new Set<Parts>();
  let count = 0;
  for (const other of others) {
    if (++count > MOST_CERTIFICATES) throw new BioError("INPUT_TOO_LARGE", "others has over 10,000 certificates");
    const parts = partsIn(other, "each of others");
    if (!seen.has(other.sha256Fingerprint)) pool.add(parts);
    seen.add(other.sha256Fingerprint);
  }
  return pool;
}

function isInDate({ details: { notBefore, notAfter } }: Parts): boolean {
  const now = Asn1Time.from(new Date());
  return now.compare(notBefore) >= 0 && now.compare(notAfter) <= 0;
}

/** The first that signed it. If none did but one can't be checked, the chain may go on, so that error is thrown. */
async function firstSigner(certificate: Parts, candidates: Parts[], check: SignatureCheck): Promise<Parts | undefined> {
  let doubt: BioError | undefined;
  for (const candidate of candidates) {
    try {
      if (await check(certificate, candidate)) return candidate;
    } catch (error) {
      if (!(error instanceof BioError) || error.code !== "UNSUPPORTED") throw error;
      doubt ??= error;
    }
  }
  if (doubt !== undefined) throw doubt;
  return undefined;
}

async function issuerOf(certificate: Parts, pool: Set<Parts>, check: SignatureCheck): Promise<Parts | undefined> {
  const named = [...pool].filter((candidate) => checkIssued(certificate, candidate));
  // A root's own signature matters only if the chain could go on, so an old root that is signed with MD5 is no error.
  if (named.length === 0) return undefined;
  const itself = isSameName(certificate.issuer, certificate.subject) ? [certificate] : [];
  const byDate = [...named.filter(isInDate), ...named.filter((candidate) => !isInDate(candidate))];
  const signer = await firstSigner(certificate, [...itself, ...byDate], check);
  return signer === certificate ? undefined : signer;
}

/**
 * The leaf, its issuer, that one's issuer and so on, until one is self-signed or none fits. Each step passes `isIssuedBy` and `isSignedBy`.
 * This is not trust: no constraint, policy, date or revocation is checked. For that, use `openssl verify` or your TLS library.
 *
 * @param leaf - What `inspectCertificate` returned.
 * @param others - Likewise, in any order. Of several that fit, one that is in date is taken, and then the first.
 * @throws {BioError} UNSUPPORTED if a step can't be checked; INPUT_TOO_LARGE past 100 signature checks or 10,000 certificates.
 * @example
 * ```js
 * import { readFileSync } from "node:fs";
 * import { inspectCertificate, orderChain } from "openssl-bio/details";
 *
 * const [leaf, root] = ["certificate.pem", "root.pem"].map((file) => inspectCertificate(readFileSync(file)));
 * const chain = await orderChain(leaf, [root, leaf]);
 * console.log(chain.map(({ commonName }) => commonName).join()); // www.example.com,Example Root CA
 * ```
 */
export async function orderChain(
  leaf: CertificateDetails,
  others: Iterable<CertificateDetails>,
): Promise<CertificateDetails[]> {
  let next: Parts | undefined = partsIn(leaf, "leaf");
  const pool = distinct(leaf, others);
  // A page with no Web Crypto is told so at once, whatever the certificates are.
  subtle();
  const check = limitedCheck();
  const chain: CertificateDetails[] = [];
  for (; next !== undefined; next = await issuerOf(next, pool, check)) {
    chain.push(next.details);
    // Each is taken once, which ends a loop of two authorities that have signed each other.
    pool.delete(next);
  }
  return chain;
}
