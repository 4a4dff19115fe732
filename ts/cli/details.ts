// What --details adds to a certificate's row.
import { BioError } from "../certificates.js";
import type { CertificateDetails } from "../details.js";
import { attempt } from "./attempt.js";

/** Given a certificate's name and bytes, returns the fields to add, or why they can't be read. */
export type Inspect = (name: string, der: Uint8Array) => object | BioError;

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
    const cause = details.message.replace("Certificate 1 is damaged: ", "");
    return new BioError(details.code, `the details of ${name} can't be read: ${cause}`);
  };
}
