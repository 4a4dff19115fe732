import { oidOf } from "../der/elements.js";
import type { CertificateDetails } from "../details/types.js";
import { ifSound, isSame, padded } from "./der.js";
import { keyInFile } from "./key-file.js";
import { EC, ED25519, keyTypeOf, RSA, RSA_PSS } from "./key-types.js";
import { type Parts, partsIn } from "./parts.js";
import { type PrivateKey, privateKeyIn } from "./private-key.js";
import {
  base64url,
  curveOf,
  describeKey,
  importPublicKey,
  isPair,
  rsaNumbersOf,
  type Scheme,
  subtle,
  unsupported,
} from "./web-crypto.js";

/** A private key in Web Crypto's words. `secrets` are the members that its JWK has beyond the public key's. */
interface Signer {
  scheme: Scheme;
  secrets: Record<string, Uint8Array>;
}

const RSA_SECRETS = ["d", "p", "q", "dp", "dq", "qi"];

function rsaSigner(certificate: Parts, { numbers, hasMore }: PrivateKey): Signer | undefined {
  if (!rsaNumbersOf(certificate).every((number, at) => isSame(number, numbers[at] as Uint8Array))) return undefined;
  if (hasMore) throw unsupported("an RSA key with more than two primes");
  const secrets = Object.fromEntries(RSA_SECRETS.map((name, at) => [name, numbers[2 + at] as Uint8Array]));
  return { scheme: { name: "RSASSA-PKCS1-v1_5", hash: "SHA-256" }, secrets };
}

function ecSigner(certificate: Parts, key: PrivateKey): Signer | undefined {
  const theirs = oidOf(certificate.keyAlgorithm.parameters);
  if (key.curve === "" || theirs === "") throw unsupported("a key whose curve is given by its parameters");
  if (key.curve !== theirs) return undefined;
  const curve = curveOf(certificate);
  if (curve === undefined) throw unsupported(describeKey(certificate));
  const { namedCurve, size } = curve;
  // Some runtimes sign only with the hash that goes with the curve.
  const hash = `SHA-${Math.min(8 * size, 512)}`;
  return { scheme: { name: "ECDSA", namedCurve, hash }, secrets: { d: padded(key.numbers[0] as Uint8Array, size) } };
}

/** Returns undefined if the key's public parts show already that it is another. */
function signerOf(certificate: Parts, key: PrivateKey): Signer | undefined {
  const type = keyTypeOf(certificate);
  const isKnown = [RSA, RSA_PSS, EC, ED25519, undefined].includes(type);
  // OpenSSL files an SM2 key under EC's identifier.
  if (!isKnown && (key.type === undefined || (type === "sm2" && key.type === EC)))
    throw unsupported(describeKey(certificate));
  if (type === undefined || type !== key.type) return undefined;
  if (type === ED25519) return { scheme: { name: "Ed25519" }, secrets: { d: key.numbers[0] as Uint8Array } };
  return type === EC ? ecSigner(certificate, key) : rsaSigner(certificate, key);
}

/** The public parts of a key file prove nothing, since anyone can copy them from the certificate. So the key must sign. */
async function canSign(certificate: Parts, { scheme, secrets }: Signer): Promise<boolean> {
  const publicKey = await importPublicKey(certificate, scheme);
  const members = Object.entries(secrets).map(([name, number]) => [name, base64url(number)]);
  const jwk = { ...(await subtle().exportKey("jwk", publicKey)), ...Object.fromEntries(members), key_ops: ["sign"] };
  try {
    const privateKey = await subtle().importKey("jwk", jwk, scheme, false, ["sign"]);
    return await isPair(scheme, { privateKey, publicKey });
  } catch (error) {
    // The runtime has taken the public key, so it is the secrets that don't go with that.
    if (["DataError", "OperationError"].includes((error as Error).name)) return false;
    throw error;
  }
}

/**
 * Whether the private key is the one whose public key the certificate holds. The key must make a signature to show it.
 * This is not trust: anyone can make a key and a certificate that match. For that, use `openssl verify` or your TLS library.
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
  key: string | Uint8Array | ArrayBuffer,
): Promise<boolean> {
  const parts = partsIn(certificate, "certificate");
  const der = keyInFile(key);
  try {
    const privateKey = privateKeyIn(der);
    // A page with no Web Crypto is told so at once, whatever the key is.
    subtle();
    const signer = ifSound(() => signerOf(parts, privateKey));
    if (signer === undefined) return false;
    // The runtime's own error is left out, since it could quote the key.
    return await canSign(parts, signer).catch(() => Promise.reject(unsupported(describeKey(parts))));
  } finally {
    der.fill(0);
  }
}
