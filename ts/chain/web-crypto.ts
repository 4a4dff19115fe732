// Hands a certificate's key to Web Crypto, which does all the cryptography.
import { fieldsOf } from "../der/elements.js";
import { BioError } from "../runtime/error.js";
import { needed } from "../runtime/platform.js";
import { bitsIn, elementIn, unsignedIn } from "./der.js";
import type { Parts } from "./parts.js";

/** The parameters of Web Crypto's `importKey`, `sign` and `verify` in one. Each ignores those that it doesn't need. */
export interface Scheme {
  name: "RSASSA-PKCS1-v1_5" | "RSA-PSS" | "ECDSA" | "Ed25519";
  hash?: string;
  saltLength?: number;
  namedCurve?: string;
}

interface Curve {
  namedCurve: string;
  /** Of each of its numbers, in bytes. */
  size: number;
}

const CURVES: Partial<Record<string, Curve>> = {
  prime256v1: { namedCurve: "P-256", size: 32 },
  secp384r1: { namedCurve: "P-384", size: 48 },
  secp521r1: { namedCurve: "P-521", size: 66 },
};

export function unsupported(what: string, cause?: unknown): BioError {
  return new BioError("UNSUPPORTED", `Web Crypto can't check ${what} here`, cause === undefined ? {} : { cause });
}

export function subtle(): SubtleCrypto {
  const found = globalThis.crypto?.subtle;
  if (found) return found;
  throw new BioError("UNSUPPORTED", "This runtime has no crypto.subtle: a page has it only over HTTPS or on localhost");
}

/** Such as "a 256-bit brainpoolP256r1 key". */
export function describeKey({ details: { publicKey } }: Parts): string {
  const { algorithm, bits, curve } = publicKey;
  return `a ${bits === null ? "" : `${bits}-bit `}${curve ?? algorithm} key`;
}

/** It is undefined for a curve that Web Crypto doesn't have. */
export function curveOf({ details }: Parts): Curve | undefined {
  return CURVES[details.publicKey.curve ?? ""];
}

/** RFC 7515 2. */
export function base64url(bytes: Uint8Array): string {
  const base64 = needed("btoa")(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** RFC 8017 A.1.1: the modulus and the exponent. */
export function rsaNumbersOf({ key }: Parts): Uint8Array[] {
  return fieldsOf(elementIn(bitsIn(key)), 2).map(unsignedIn);
}

/** It is given the bare key, since runtimes differ in which SubjectPublicKeyInfo they take: none takes a PSS key's. */
export function importPublicKey(certificate: Parts, scheme: Scheme): Promise<CryptoKey> {
  if (!scheme.name.startsWith("RSA"))
    return subtle().importKey("raw", new Uint8Array(bitsIn(certificate.key)), scheme, true, ["verify"]);
  const [n, e] = rsaNumbersOf(certificate).map(base64url) as [string, string];
  return subtle().importKey("jwk", { kty: "RSA", n, e }, scheme, true, ["verify"]);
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
