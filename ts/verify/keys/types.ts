// Which key can have made which signature, as OpenSSL's check_sig_alg_match has it.
import { KEY_TYPES } from "../../generated/algorithms.js";
import type { Decoded } from "../decoded.js";
import { bitsIn, ifSound } from "../der.js";

export const RSA = "rsaEncryption";
export const RSA_PSS = "rsassaPss";
export const EC = "id-ecPublicKey";
export const ED25519 = "ED25519";

/** Older identifiers for the same types. */
const ALIASES: Partial<Record<string, string>> = { rsa: RSA, "dsaEncryption-old": "dsaEncryption" };

function unaliased(type: string): string {
  return ALIASES[type] ?? type;
}

/** The sizes of the keys that are plain bytes, with no parameters: RFC 8410 3 and FIPS 204. */
export const PLAIN_KEYS: Partial<Record<string, number>> = {
  ED25519: 32,
  ED448: 57,
  X25519: 32,
  X448: 56,
  "ML-DSA-44": 1312,
  "ML-DSA-65": 1952,
  "ML-DSA-87": 2592,
};

/** OpenSSL's name for the type. It is undefined for a key whose structure is corrupt. */
export function keyTypeOf({ details: { publicKey }, keyAlgorithm, key }: Decoded): string | undefined {
  const type = unaliased(publicKey.algorithm);
  if (publicKey.bits === null && publicKey.curve === null && [RSA, RSA_PSS, EC].includes(type)) return undefined;
  const size = PLAIN_KEYS[type];
  if (size !== undefined && (keyAlgorithm.parameters || ifSound(() => bitsIn(key).length) !== size)) return undefined;
  return publicKey.curve === "SM2" ? "sm2" : type;
}

export function suitsSignature(issuer: Decoded, { signedAlgorithm }: Decoded): boolean {
  const [type, wanted] = [keyTypeOf(issuer), KEY_TYPES[signedAlgorithm.oid]];
  return wanted !== undefined && (type === unaliased(wanted) || (type === RSA && wanted === RSA_PSS));
}
