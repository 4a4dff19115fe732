// Hands a certificate's key to Web Crypto, which does all the cryptography.
import { BioError } from "../../runtime/error.js";
import { needed } from "../../runtime/platform.js";
import type { Decoded } from "../decoded.js";

/** The parameters of Web Crypto's `importKey`, `sign` and `verify` in one. Each ignores those that it doesn't need. */
export interface Scheme {
  name: "RSASSA-PKCS1-v1_5" | "RSA-PSS" | "ECDSA" | "Ed25519";
  hash?: string;
  saltLength?: number;
  namedCurve?: string;
}

export function unsupported(what: string, cause?: unknown): BioError {
  return new BioError("UNSUPPORTED", `Web Crypto can't check ${what} here`, cause === undefined ? {} : { cause });
}

export function subtle(): SubtleCrypto {
  const found = globalThis.crypto?.subtle;
  if (found) return found;
  throw new BioError("UNSUPPORTED", "This runtime has no crypto.subtle: a page has it only over HTTPS or on localhost");
}

/** "an ecdsa-with-SHA224", but "a dsa_with_SHA256". */
export function withArticle(name: string): string {
  return `${/^([aeio]|rsa|md|ml-|sm2|slh|x|8)/i.test(name) ? "an" : "a"} ${name}`;
}

/** Such as "a 256-bit brainpoolP256r1 key". */
export function describeKey({ details: { publicKey } }: Decoded): string {
  const { algorithm, bits, curve } = publicKey;
  return withArticle(`${bits === null ? "" : `${bits}-bit `}${curve ?? algorithm} key`);
}

/** RFC 7515 2. */
export function base64url(bytes: Uint8Array): string {
  const base64 = needed("btoa")(String.fromCharCode(...bytes));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Runtimes differ in which SubjectPublicKeyInfo they take, and none takes a PSS key's. So this is RSA's n and e, or a point. */
export type BareKey = [n: Uint8Array, e: Uint8Array] | Uint8Array;

export function importPublicKey(key: BareKey, scheme: Scheme): Promise<CryptoKey> {
  if (!Array.isArray(key)) return subtle().importKey("raw", new Uint8Array(key), scheme, false, ["verify"]);
  return subtle().importKey("jwk", { kty: "RSA", n: base64url(key[0]), e: base64url(key[1]) }, scheme, false, [
    "verify",
  ]);
}

/** Whether what the one key signs, the other verifies. */
export async function isPair(scheme: Scheme, { privateKey, publicKey }: CryptoKeyPair): Promise<boolean> {
  const message = new Uint8Array(1);
  return subtle().verify(scheme, publicKey, await subtle().sign(scheme, privateKey, message), message);
}

/** Deno calls every signature of P-384 with SHA-1 false. So a "false" counts only if a sound signature would have passed. */
export async function proveAbility(scheme: Scheme): Promise<void> {
  const pair = await subtle().generateKey(scheme as EcKeyGenParams, false, ["sign", "verify"]);
  if (!(await isPair(scheme, pair))) throw new Error("It refuses a sound signature of that kind");
}
