import { oidOf } from "../../der/elements.js";
import type { CertificateDetails } from "../../details/types.js";
import { BioError } from "../../runtime/error.js";
import { type Decoded, decoded } from "../decoded.js";
import { bitsIn, ifSound, isSame, padded } from "../der.js";
import { base64url, describeKey, isPair, type Scheme, subtle, unsupported } from "../signatures/web-crypto.js";
import { type Curve, curveIn, numbersOf, pointOn } from "./curves.js";
import { badKey, keyInFile } from "./file.js";
import { toBigInt } from "./numbers.js";
import { type PrivateKey, privateKeyIn } from "./private-key.js";
import { isSoundRsaKey, LONGEST_MODULUS, rsaNumbersOf } from "./rsa.js";
import { EC, ED25519, keyTypeOf, RSA, RSA_PSS } from "./types.js";

/** Whether the secret is that of the public key. Web Crypto can't be asked so everywhere, so the secret must sign. */
async function canSign(scheme: Scheme, point: Uint8Array, secret: Uint8Array): Promise<boolean> {
  let publicKey: CryptoKey | undefined;
  try {
    publicKey = await subtle().importKey("raw", new Uint8Array(point), scheme, true, ["verify"]);
    const jwk = { ...(await subtle().exportKey("jwk", publicKey)), d: base64url(secret), key_ops: ["sign"] };
    return await isPair(scheme, {
      privateKey: await subtle().importKey("jwk", jwk, scheme, false, ["sign"]),
      publicKey,
    });
  } catch (error) {
    // Once the runtime has taken the public key, it is the secret that doesn't go with that.
    if (publicKey !== undefined && ["DataError", "OperationError"].includes((error as Error).name)) return false;
    // The runtime's own error is left out, since it could quote the key.
    throw unsupported(`an ${scheme.namedCurve ? `EC key on ${scheme.namedCurve}` : "ED25519 key"}`);
  }
}

function isSecretOf({ namedCurve, size }: Curve, point: Uint8Array, secret: Uint8Array): Promise<boolean> {
  // Some runtimes sign only with the hash that goes with the curve.
  return canSign({ name: "ECDSA", namedCurve, hash: `SHA-${Math.min(8 * size, 512)}` }, point, padded(secret, size));
}

function matchesRsa(certificate: Decoded, { type, numbers }: PrivateKey): boolean {
  if ((numbers[0] as Uint8Array).length > LONGEST_MODULUS)
    throw new BioError("UNSUPPORTED", "The RSA key has over 16,384 bits, which is OpenSSL's limit too");
  if (!isSoundRsaKey(numbers)) throw badKey("damaged");
  const theirs = keyTypeOf(certificate) === type ? ifSound(() => rsaNumbersOf(certificate)) : undefined;
  return theirs?.every((number, at) => isSame(number, numbers[at] as Uint8Array)) ?? false;
}

/** For a key of a type, or on a curve, that is not read. It is another's key only if the certificate's is plainly of another kind. */
function matchesUnknown(certificate: Decoded, { type, parameters }: PrivateKey): false {
  const theirs = certificate.keyAlgorithm.parameters;
  const names = [oidOf(parameters), oidOf(theirs)];
  const mayMatch =
    type === EC
      ? certificate.details.publicKey.algorithm === EC &&
        !curveIn(theirs) &&
        (names[0] === names[1] || names.includes(""))
      : ![RSA, RSA_PSS, EC, ED25519, undefined].includes(keyTypeOf(certificate));
  if (mayMatch) throw unsupported(describeKey(certificate));
  return false;
}

async function matchesEc(certificate: Decoded, key: PrivateKey): Promise<boolean> {
  const curve = curveIn(key.parameters);
  if (curve === undefined) return matchesUnknown(certificate, key);
  const secret = key.numbers[0] as Uint8Array;
  if (secret.length === 0 || secret.length > curve.size || toBigInt(secret) >= numbersOf(curve)[5])
    throw badKey("damaged");
  const isOnCurve = keyTypeOf(certificate) === EC && curveIn(certificate.keyAlgorithm.parameters) === curve;
  const theirs = isOnCurve ? ifSound(() => pointOn(curve, bitsIn(certificate.key))) : undefined;
  if (key.point === undefined) return theirs !== undefined && isSecretOf(curve, theirs, secret);
  // The point that a file states proves nothing, since anyone can copy it from the certificate.
  const stated = pointOn(curve, key.point);
  if (stated === undefined || !(await isSecretOf(curve, stated, secret))) throw badKey("damaged");
  return theirs !== undefined && isSame(theirs, stated);
}

async function matches(certificate: Decoded, key: PrivateKey): Promise<boolean> {
  if (key.type === undefined) return matchesUnknown(certificate, key);
  if (key.type === EC) return matchesEc(certificate, key);
  if (key.type !== ED25519) return matchesRsa(certificate, key);
  const secret = key.numbers[0] as Uint8Array;
  return keyTypeOf(certificate) === ED25519 && canSign({ name: "Ed25519" }, bitsIn(certificate.key), secret);
}

/**
 * Whether the private key is the one whose public key the certificate holds. Whether to trust the certificate, `verifyChain` says.
 *
 * @param certificate - What `inspectCertificate` returned.
 * @param key - A file with one RSA, P-256, P-384, P-521 or Ed25519 key: PKCS#8, PKCS#1 or SEC1, as PEM or DER.
 * @throws {BioError} BAD_KEY if it is encrypted, public or damaged, or there is none or several; UNSUPPORTED if Web Crypto can't check it.
 * @example
 * ```js
 * import { readFileSync } from "node:fs";
 * import { inspectCertificate, matchesPrivateKey } from "openssl-bio/details";
 *
 * const certificate = inspectCertificate(readFileSync("site.pem"));
 * console.log(String(await matchesPrivateKey(certificate, readFileSync("site.key")))); // true
 * ```
 */
export async function matchesPrivateKey(
  certificate: CertificateDetails,
  key: string | Uint8Array | ArrayBufferLike,
): Promise<boolean> {
  const holder = decoded(certificate, "certificate");
  const der = keyInFile(key);
  try {
    const privateKey = privateKeyIn(der);
    // A page with no Web Crypto is told so at once, whatever the key is.
    subtle();
    return await matches(holder, privateKey);
  } finally {
    der.fill(0);
  }
}
