import type { CertificateDetails } from "../../details/types.js";
import type { BioError } from "../../runtime/error.js";
import type { Decoded } from "../decoded.js";
import { PathBuilder } from "./builder.js";
import { isInDate, toSeconds } from "./dates.js";
import { checkIssued, looksSelfSigned } from "./issued.js";
import { Pool } from "./pool.js";
import { isAuthority } from "./usage.js";

function mayIssue(certificate: Decoded, issuer: Decoded): boolean {
  return checkIssued(certificate, issuer) && isAuthority(issuer, looksSelfSigned(issuer));
}

/** What makes one chain better than another, the weightiest first. */
function meritsOf([leaf, ...issuers]: Decoded[], at: number): [inDate: number, hasRoot: number, length: number] {
  const outOfDate = issuers.findIndex((issuer) => !isInDate(issuer, at));
  const hasRoot = looksSelfSigned(issuers.at(-1) ?? (leaf as Decoded));
  return [outOfDate < 0 ? issuers.length : outOfDate, Number(hasRoot), issuers.length];
}

function isBetter(merits: number[], others: number[]): boolean {
  const first = merits.findIndex((merit, at) => merit !== others[at]);
  return (merits[first] as number) > (others[first] as number);
}

/**
 * The leaf, its issuer, that one's issuer and so on, until one is self-signed or none fits. Each issuer is a CA that
 * passes `isIssuedBy` and `isSignedBy`. To decide whether to trust a certificate, use `verifyChain`.
 *
 * @param leaf - What `inspectCertificate` returned.
 * @param others - Likewise, in any order. Of several chains, it prefers one that is in date, and then one that reaches a root.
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
  const pool = new Pool();
  const start = pool.add(leaf, "leaf");
  pool.addAll(others, "others");
  const at = toSeconds(new Date());
  // An authority's certificate for its own new key may look self-signed, and yet was signed by its old key.
  const isRoot = async (certificate: Decoded): Promise<boolean> =>
    looksSelfSigned(certificate) && (await builder.isSigned(certificate, certificate)) !== false;
  const builder: PathBuilder = new PathBuilder(pool, { at, anchors: new Set(), mayIssue, isRoot });
  let best: Decoded[] | undefined;
  let firstDoubt: BioError | undefined;
  for await (const { certificates, doubt } of builder.pathsFrom([start])) {
    firstDoubt ??= doubt;
    if (doubt !== undefined) continue;
    const merits = meritsOf(certificates, at);
    const [inDate, hasRoot, length] = merits;
    if (hasRoot && inDate === length) return pool.asGiven(certificates);
    if (best === undefined || isBetter(merits, meritsOf(best, at))) best = certificates;
  }
  if (best === undefined) throw firstDoubt;
  return pool.asGiven(best);
}
