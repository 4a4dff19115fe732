// Runs wasm/pkcs12/. Keys never leave linear memory, and every block that held one is wiped when it is freed.

import { CorruptDer } from "../der/elements.js";
import { LARGEST_DIGEST, type Pointer, PURPOSE_IV, PURPOSE_KEY, PURPOSE_MAC, type Purpose } from "../generated/abi.js";
import { throwIfFailed, withCopy } from "../runtime/memory/block.js";
import { copyIn, copyOut } from "../runtime/memory/heap.js";
import { running } from "../runtime/module/module.js";
import { utf8Encoder } from "../runtime/text.js";
import { pkcs12Module } from "./module.js";
import { blockSizeOf, type Derivation, type Encryption, type Mac } from "./schemes.js";

const SALT_OF_ONE_ROUND = 128;

/** RFC 7292 B.1: UTF-16BE, with a terminator. */
function asBmpString(units: ArrayLike<number>): Uint8Array {
  return new Uint8Array(2 * units.length + 2).map((_, at) => (units[at >> 1] ?? 0) >> (at & 1 ? 0 : 8));
}

/** The bytes that writers make of a password, the usual ones first. The caller wipes them. */
function spellingsOf(password: string, { isPbkdf2 }: Derivation): Uint8Array[] {
  const utf8 = utf8Encoder().encode(password);
  if (isPbkdf2) return [utf8];
  const spellings = [asBmpString(Uint16Array.from(password.split(""), (unit) => unit.charCodeAt(0)))];
  // Some leave the terminator out of an empty password, and OpenSSL before 1.1.0 took UTF-8 for Latin-1.
  if (password === "") spellings.push(new Uint8Array(0));
  else if (utf8.length > password.length) spellings.push(asBmpString(utf8));
  utf8.fill(0);
  return spellings;
}

/** Gives each spelling to `attempt`, until that returns something. */
function withSpellings<Result>(
  password: string,
  derivation: Derivation,
  attempt: (spelling: Uint8Array) => Result | undefined,
): Result | undefined {
  const spellings = spellingsOf(password, derivation);
  try {
    for (const spelling of spellings) {
      const result = attempt(spelling);
      if (result !== undefined) return result;
    }
    return undefined;
  } finally {
    for (const spelling of spellings) spelling.fill(0);
    running(pkcs12Module).wasm.wipe_stack();
  }
}

function derive(
  { isPbkdf2, hash, salt, rounds }: Derivation,
  password: Uint8Array,
  purpose: Purpose,
  out: Pointer,
  size: number,
): void {
  withCopy(pkcs12Module, salt, password.length, (secret) => {
    const { wasm } = running(pkcs12Module);
    copyIn(pkcs12Module, secret, password, password.length);
    if (isPbkdf2) wasm.derive_pbkdf2(hash, secret, password.length, salt.length, rounds, out, size);
    else wasm.derive_pkcs12(hash, secret, password.length, salt.length, rounds, out, size, purpose);
    throwIfFailed(pkcs12Module);
  });
}

/** The most rounds that are run to derive values of those sizes: all of them again for each block and each spelling. */
function roundsFor(derivation: Derivation, sizes: number[], password: string): number {
  const blockSize = running(pkcs12Module).wasm.digest_size(derivation.hash);
  const blocks = sizes.reduce((sum, size) => sum + Math.ceil(size / blockSize), 0);
  const spellings = spellingsOf(password, derivation);
  for (const spelling of spellings) spelling.fill(0);
  // Each block hashes the salt too, so a salt of megabytes counts as the rounds that take as long.
  return (derivation.rounds + Math.floor(derivation.salt.length / SALT_OF_ONE_ROUND)) * blocks * spellings.length;
}

export function roundsOfMac({ derivation, value }: Mac, password: string): number {
  return roundsFor(derivation, [derivation.keySize ?? value.length], password);
}

export function roundsOfDecryption({ derivation, cipher, keySize, iv }: Encryption, password: string): number {
  return roundsFor(derivation, iv === undefined ? [keySize, blockSizeOf(cipher)] : [keySize], password);
}

export function passesMac({ derivation, hash, value }: Mac, covered: Uint8Array, password: string): boolean {
  const { wasm } = running(pkcs12Module);
  if (value.length !== wasm.digest_size(hash)) throw new CorruptDer();
  const keySize = derivation.keySize ?? value.length;
  const passes = withSpellings(password, derivation, (spelling) =>
    withCopy(pkcs12Module, covered, LARGEST_DIGEST + keySize, (expected, data) => {
      const key = expected + LARGEST_DIGEST;
      derive(derivation, spelling, PURPOSE_MAC, key, keySize);
      copyIn(pkcs12Module, expected, value, value.length);
      return wasm.is_hmac(hash, key, keySize, data, covered.length, expected) || undefined;
    }),
  );
  return passes !== undefined;
}

/** Decrypts, and returns what `read` makes of the padded result, which is then wiped. `read` may decline. */
export function decrypt<Result>(
  { derivation, cipher, keySize, iv }: Encryption,
  encrypted: Uint8Array,
  password: string,
  read: (padded: Uint8Array) => Result | undefined,
): Result | undefined {
  return withSpellings(password, derivation, (spelling) => {
    const padded = withCopy(pkcs12Module, encrypted, 2 * LARGEST_DIGEST, (key, data) => {
      const ivPlace = key + LARGEST_DIGEST;
      derive(derivation, spelling, PURPOSE_KEY, key, keySize);
      if (iv === undefined) derive(derivation, spelling, PURPOSE_IV, ivPlace, blockSizeOf(cipher));
      else copyIn(pkcs12Module, ivPlace, iv, iv.length);
      running(pkcs12Module).wasm.decrypt(cipher, key, keySize, ivPlace, data, encrypted.length);
      return copyOut(pkcs12Module, data, encrypted.length);
    });
    try {
      return read(padded);
    } finally {
      padded.fill(0);
    }
  });
}
