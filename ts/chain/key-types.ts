// Which key can have made which signature, as OpenSSL's check_sig_alg_match has it.
import { KEY_TYPES } from "../generated/algorithms.js";
import type { Parts } from "./parts.js";

export const RSA = "rsaEncryption";
export const RSA_PSS = "rsassaPss";
export const EC = "id-ecPublicKey";
export const ED25519 = "ED25519";

/** Older identifiers for the same types. */
const ALIASES: Partial<Record<string, string>> = { rsa: RSA, "dsaEncryption-old": "dsaEncryption" };

function unaliased(type: string): string {
  return ALIASES[type] ?? type;
}

/** OpenSSL's name for the type. It is undefined for a key whose structure is corrupt. */
export function keyTypeOf({ details: { publicKey } }: Parts): string | undefined {
  const type = unaliased(publicKey.algorithm);
  if (publicKey.bits === null && publicKey.curve === null && [RSA, RSA_PSS, EC].includes(type)) return undefined;
  return publicKey.curve === "SM2" ? "sm2" : type;
}

export function suitsSignature(issuer: Parts, { signedAlgorithm }: Parts): boolean {
  const [type, wanted] = [keyTypeOf(issuer), KEY_TYPES[signedAlgorithm.oid]];
  return wanted !== undefined && (type === unaliased(wanted) || (type === RSA && wanted === RSA_PSS));
}
