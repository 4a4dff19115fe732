// What --details adds to a certificate's row.
import { BioError, type BioErrorCode } from "../certificates.js";
import type { CertificateDetails } from "../details.js";
import { attempt } from "./attempt.js";

/** Given a certificate's name and bytes, returns the fields to add, or why they can't be read. */
export type Inspect = (name: string, der: Uint8Array) => object | BioError;

/** The search has taken the certificate, so only the stricter reading of its encoding can have refused it. */
const CAUSES: Partial<Record<BioErrorCode, string>> = { BAD_CERTIFICATE: "a value in it is not encoded as DER has it" };

function forLines(details: CertificateDetails): object {
  const { isCa, publicKey, signatureAlgorithm, keyUsage, extendedKeyUsage, sha256Fingerprint } = details;
  return {
    isCa,
    keyAlgorithm: publicKey.algorithm,
    keyBits: publicKey.bits,
    curve: publicKey.curve,
    signatureAlgorithm,
    keyUsage: keyUsage?.join(", "),
    extendedKeyUsage: extendedKeyUsage?.join(", "),
    sha256Fingerprint,
  };
}

/** All but the bytes, and the times, which the row has in the chosen format. */
function forJson({ der, notBefore, notAfter, ...fields }: CertificateDetails): object {
  const { algorithm, bits, curve } = fields.publicKey;
  const extensions = fields.extensions.map(({ oid, critical }) => ({ oid, critical }));
  return { ...fields, publicKey: { algorithm, bits, curve }, extensions };
}

export async function inspecting(json: boolean): Promise<Inspect> {
  const { inspectCertificate } = await import("../details.js");
  return (name, der) => {
    const details = attempt(() => inspectCertificate(der));
    if (!(details instanceof BioError)) return json ? forJson(details) : forLines(details);
    // The error's own message counts certificates, and so would call each of them the first.
    const partial = attempt(() => inspectCertificate(der, { partial: true }));
    const cause =
      partial instanceof BioError ? (CAUSES[partial.code] ?? partial.message) : partial.faults.join(", and ");
    return new BioError(details.code, `the details of ${name} can't be read: ${cause}`);
  };
}
