import type { CertificateDetails } from "../../details/types.js";
import { PURPOSES } from "../../details/values.js";
import { checkOptions } from "../../runtime/arguments.js";
import { BioError } from "../../runtime/error.js";
import { Asn1Time, type TimeInput } from "../../time/asn1-time.js";
import type { Decoded } from "../decoded.js";
import { PathBuilder } from "./builder.js";
import { toSeconds } from "./dates.js";
import { looksSelfSigned, pointsTo } from "./issued.js";
import { Pool } from "./pool.js";
import { inQuotes, untrusted } from "./refusal.js";
import { judgePath, type Refusal } from "./rules.js";
import { allowsUse } from "./trust.js";

/** The options of `verifyChain`. */
interface VerifyOptions {
  /** What you trust: one certificate at least, a root or not. */
  anchors: Iterable<CertificateDetails>;
  /** What the leaf is to be used for: a name, or the dotted OID of an extended key usage. */
  purpose:
    | "serverAuth"
    | "clientAuth"
    | "codeSigning"
    | "emailProtection"
    | "timeStamping"
    | "OCSPSigning"
    | "any"
    | `${number}.${string}`;
  /** When the chain must be in date. By default it is now. */
  at?: TimeInput | undefined;
}

function checkPurpose(purpose: unknown): string {
  const names = [...Object.values(PURPOSES).filter((name) => name !== "anyExtendedKeyUsage"), "any"];
  if (typeof purpose === "string" && (names.includes(purpose) || /^[0-2](\.(0|[1-9]\d*))+$/.test(purpose)))
    return PURPOSES[purpose] ?? purpose;
  throw new TypeError(`purpose must be a dotted OID, or one of ${names.join(", ")}`);
}

/** For a path that ends short of any anchor. The longest of these says most, but less than any that reached one. */
function deadEnd(path: Decoded[], pool: Pool): Refusal {
  const last = path.at(-1) as Decoded;
  const issuer = inQuotes(last.details.issuer);
  const hasNamesake = pool.named(last.issuer).some((other) => !path.includes(other));
  const fault = looksSelfSigned(last)
    ? "is self-signed, and is not among the trusted certificates"
    : hasNamesake
      ? `names the issuer ${issuer}, but no certificate of that name has signed it`
      : `was issued by ${issuer}, which is not trusted, and whose certificate is missing or leads nowhere`;
  return { error: untrusted("no path", last, fault), progress: -1 / path.length };
}

/**
 * Finds a path from the leaf to a certificate that you trust, by the rules of `openssl verify`, or throws.
 * Revocation is not checked, and the host's name is for `matchesHost` to check.
 *
 * @param leaf - What `inspectCertificate` returned.
 * @param others - Likewise, for the certificates that came with it. They are not trusted, and may be in any order.
 * @param options - The `anchors` that you trust, the `purpose`, and the time `at` which the chain must hold.
 * @returns The given objects, from the leaf to the anchor.
 * @throws {BioError} UNTRUSTED, with a `reason`; UNSUPPORTED if a path can't be judged; INPUT_TOO_LARGE if the search takes too much work.
 * @example
 * ```js
 * import { readFileSync } from "node:fs";
 * import { inspectCertificate, verifyChain } from "openssl-bio/details";
 *
 * const [leaf, root] = ["certificate.pem", "root.pem"].map((file) => inspectCertificate(readFileSync(file)));
 * const path = await verifyChain(leaf, [], { anchors: [root], purpose: "serverAuth", at: "270101000000Z" });
 * console.log(path.map(({ commonName }) => commonName).join()); // www.example.com,Example Root CA
 * ```
 */
export async function verifyChain(
  leaf: CertificateDetails,
  others: Iterable<CertificateDetails>,
  options: VerifyOptions,
): Promise<CertificateDetails[]> {
  const given = checkOptions(options);
  const pool = new Pool();
  const start = pool.add(leaf, "leaf");
  // Added before the others, so that a path ends in the caller's own anchor and not in a stranger's copy of it.
  const anchors = new Set(pool.addAll(given.anchors, "anchors"));
  if (anchors.size === 0) throw new BioError("INVALID_ARGUMENT", "anchors is empty, so nothing could be trusted");
  const purpose = checkPurpose(given.purpose);
  const distrusted = new Set(
    pool.trustSettings.flatMap(([anchor, settings]) => (allowsUse(settings, purpose) ? [] : [anchor])),
  );
  pool.addAll(others, "others");
  const at = toSeconds(given.at === undefined ? new Date() : Asn1Time.from(given.at));
  const builder = new PathBuilder(pool, { at, anchors, mayIssue: pointsTo, isRoot: looksSelfSigned });
  let best: Refusal | undefined;
  for await (const path of builder.pathsFrom([start])) {
    const { certificates } = path;
    const isAnchored = anchors.has(certificates.at(-1) as Decoded);
    const refusal = isAnchored
      ? judgePath(path, { purpose, at, budget: builder.budget, distrusted })
      : deadEnd(certificates, pool);
    if (refusal === undefined) return pool.asGiven(certificates);
    if (best === undefined || refusal.progress > best.progress) best = refusal;
  }
  throw (best as Refusal).error;
}
