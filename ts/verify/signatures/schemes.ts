// Says how Web Crypto checks a certificate's signature. What is not in the table is an error, and never a failed check.
import { CorruptDer, fieldsOf } from "../../der/elements.js";
import { countBits } from "../../details/values.js";
import { DER_INDEFINITE, DER_SEQUENCE, LINK_SIGNATURE, V_ASN1_INTEGER } from "../../generated/abi.js";
import type { BioError } from "../../runtime/error.js";
import type { Decoded } from "../decoded.js";
import { bitsIn, elementIn, ifSound, isSame, padded, unsignedIn } from "../der.js";
import { curveIn, pointOn } from "../keys/curves.js";
import { toBigInt } from "../keys/numbers.js";
import { LONGEST_MODULUS, rsaNumbersOf } from "../keys/rsa.js";
import { keyTypeOf, RSA, RSA_PSS, suitsSignature } from "../keys/types.js";
import { HASHES, permits, pssIn } from "./pss.js";
import { type BareKey, describeKey, type Scheme, unsupported, withArticle } from "./web-crypto.js";

const PKCS1 = "RSASSA-PKCS1-v1_5";
const ED25519_SIZE = 64;
const USUAL_EXPONENT = 65_537n;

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
  key: BareKey;
}

/** Some runtimes take only a few exponents, so an unusual one is named. */
function describeExponent(issuer: Decoded): string {
  const e = [RSA, RSA_PSS].includes(keyTypeOf(issuer) ?? "") ? ifSound(() => rsaNumbersOf(issuer)[1]) : undefined;
  if (e === undefined) return "";
  if (e.length > 16) return ` with an exponent of ${countBits(e)} bits`;
  return toBigInt(e) === USUAL_EXPONENT ? "" : ` with the exponent ${toBigInt(e)}`;
}

export function uncheckable(certificate: Decoded, issuer: Decoded, cause?: unknown): BioError {
  const signature = withArticle(`${certificate.details.signatureAlgorithm} signature`);
  return unsupported(`${signature} by ${describeKey(issuer)}${describeExponent(issuer)}`, cause);
}

/** OpenSSL verifies nothing with a key beyond these bounds, which not every runtime has. */
function isUsable([n, e]: [Uint8Array, Uint8Array]): boolean {
  if (n.length > LONGEST_MODULUS || (n.at(-1) as number) % 2 !== 1 || (countBits(n) > 3072 && e.length > 8))
    return false;
  return e.length < n.length || (e.length === n.length && toBigInt(e) < toBigInt(n));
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

function pssScheme(certificate: Decoded, issuer: Decoded): Scheme | undefined {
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
export function checkFor(certificate: Decoded, issuer: Decoded): Check | undefined {
  const known = SCHEMES[certificate.details.signatureAlgorithm];
  if (known === undefined) throw uncheckable(certificate, issuer);
  if (!suitsSignature(issuer, certificate)) return undefined;
  const signature = bitsIn(elementIn(certificate.links.first(LINK_SIGNATURE) as Uint8Array));
  if (known.name === "Ed25519")
    return signature.length === ED25519_SIZE ? { scheme: known, signature, key: bitsIn(issuer.key) } : undefined;
  if (known.name === "ECDSA") {
    const curve = curveIn(issuer.keyAlgorithm.parameters);
    if (curve === undefined) throw uncheckable(certificate, issuer);
    const key = pointOn(curve, bitsIn(issuer.key));
    const scheme = { ...known, namedCurve: curve.namedCurve };
    return key && { scheme, signature: ecdsaSignature(signature, curve.size), key };
  }
  const scheme = known.name === "RSA-PSS" ? pssScheme(certificate, issuer) : known;
  const key = rsaNumbersOf(issuer);
  // RFC 8017 8.2.2: it is just as long as the modulus, which not every runtime insists on.
  return scheme && isUsable(key) && signature.length === key[0].length ? { scheme, signature, key } : undefined;
}
