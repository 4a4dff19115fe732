// Says how Web Crypto checks a certificate's signature. What is not in the table is an error, and never a failed check.
import { CorruptDer, fieldsOf } from "../der/elements.js";
import { DER_INDEFINITE, DER_SEQUENCE, V_ASN1_INTEGER } from "../generated/abi.js";
import type { BioError } from "../runtime/error.js";
import { bitsIn, elementIn, isSame, padded, unsignedIn } from "./der.js";
import { keyTypeOf, RSA_PSS, suitsSignature } from "./key-types.js";
import type { Parts } from "./parts.js";
import { HASHES, permits, pssIn } from "./pss.js";
import { curveOf, describeKey, type Scheme, unsupported } from "./web-crypto.js";

const PKCS1 = "RSASSA-PKCS1-v1_5";
const ED25519_SIZE = 64;

/** By OpenSSL's names. */
const SCHEMES: Partial<Record<string, Scheme>> = {
  sha1WithRSA: { name: PKCS1, hash: "SHA-1" },
  sha1WithRSAEncryption: { name: PKCS1, hash: "SHA-1" },
  sha256WithRSAEncryption: { name: PKCS1, hash: "SHA-256" },
  sha384WithRSAEncryption: { name: PKCS1, hash: "SHA-384" },
  sha512WithRSAEncryption: { name: PKCS1, hash: "SHA-512" },
  rsassaPss: { name: "RSA-PSS" },
  "ecdsa-with-SHA1": { name: "ECDSA", hash: "SHA-1" },
  "ecdsa-with-SHA256": { name: "ECDSA", hash: "SHA-256" },
  "ecdsa-with-SHA384": { name: "ECDSA", hash: "SHA-384" },
  "ecdsa-with-SHA512": { name: "ECDSA", hash: "SHA-512" },
  ED25519: { name: "Ed25519" },
};

export interface Check {
  scheme: Scheme;
  /** In Web Crypto's form. */
  signature: Uint8Array;
}

export function uncheckable(certificate: Parts, issuer: Parts, cause?: unknown): BioError {
  return unsupported(`a ${certificate.details.signatureAlgorithm} signature by ${describeKey(issuer)}`, cause);
}

/** For content of under 256 bytes. */
function encoded(identifier: number, content: number[]): number[] {
  const lengthOfLength = content.length < DER_INDEFINITE ? [] : [DER_INDEFINITE + 1];
  return [identifier, ...lengthOfLength, content.length, ...content];
}

/** Web Crypto wants r and s side by side. Like OpenSSL, this takes only the one way in which DER writes them. */
function ecdsaSignature(der: Uint8Array, size: number): Uint8Array {
  const numbers = fieldsOf(elementIn(der), 2).map(unsignedIn);
  const sideBySide = numbers.flatMap((number) => [...padded(number, size)]);
  const integers = numbers.flatMap((number) =>
    encoded(V_ASN1_INTEGER, (number[0] as number) < 0x80 ? [...number] : [0, ...number]),
  );
  if (numbers.length < 2 || !isSame(der, Uint8Array.from(encoded(DER_SEQUENCE, integers)))) throw new CorruptDer();
  return Uint8Array.from(sideBySide);
}

function pssScheme(certificate: Parts, issuer: Parts): Scheme | undefined {
  const pss = pssIn(certificate.signedAlgorithm.parameters);
  const hash = HASHES[pss.hash];
  if (hash === undefined || pss.maskHash !== pss.hash)
    throw unsupported(
      "an rsassaPss signature with two hashes, or with one other than SHA-1, SHA-256, SHA-384 and SHA-512",
    );
  const isPermitted = keyTypeOf(issuer) !== RSA_PSS || permits(issuer, pss);
  const isPossible = 8 * pss.saltLength < Number(issuer.details.publicKey.bits);
  return isPermitted && isPossible ? { name: "RSA-PSS", hash, saltLength: pss.saltLength } : undefined;
}

/** Returns undefined, or throws CorruptDer, if that key can't have made the signature. */
export function checkFor(certificate: Parts, issuer: Parts): Check | undefined {
  const known = SCHEMES[certificate.details.signatureAlgorithm];
  if (known === undefined) throw uncheckable(certificate, issuer);
  if (!suitsSignature(issuer, certificate)) return undefined;
  const signature = bitsIn(certificate.signature);
  if (known.name === "Ed25519") return signature.length === ED25519_SIZE ? { scheme: known, signature } : undefined;
  if (known.name === "ECDSA") {
    const curve = curveOf(issuer);
    if (curve === undefined) throw uncheckable(certificate, issuer);
    return { scheme: { ...known, namedCurve: curve.namedCurve }, signature: ecdsaSignature(signature, curve.size) };
  }
  const scheme = known.name === "RSA-PSS" ? pssScheme(certificate, issuer) : known;
  // RFC 8017 8.2.2: it is just as long as the modulus, which not every runtime insists on.
  return scheme && signature.length === Math.ceil(Number(issuer.details.publicKey.bits) / 8)
    ? { scheme, signature }
    : undefined;
}
