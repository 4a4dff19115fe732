// Reads how a store is protected. Nothing is computed here, so all of a store is judged before any work.

import { CorruptDer, contentOf, type Element, expect, fieldsOf, oidOf } from "../der/elements.js";
import { stringOf } from "../der/pfx.js";
import {
  CIPHER_AES,
  CIPHER_RC2,
  CIPHER_TRIPLE_DES,
  type Cipher,
  DER_SEQUENCE,
  HASH_SHA1,
  HASH_SHA224,
  HASH_SHA256,
  HASH_SHA384,
  HASH_SHA512,
  HASH_SHA512_224,
  HASH_SHA512_256,
  type Hash,
  V_ASN1_INTEGER,
} from "../generated/abi.js";
import { notSupported, unsupported } from "./unsupported.js";

/** A way from the password to a key. */
export interface Derivation {
  isPbkdf2: boolean;
  hash: Hash;
  salt: Uint8Array;
  rounds: number;
  /** If the store says how long the key is. */
  keySize: number | undefined;
}

export interface Encryption {
  derivation: Derivation;
  cipher: Cipher;
  keySize: number;
  /** PKCS#12's own schemes derive it. */
  iv: Uint8Array | undefined;
}

export interface Mac {
  derivation: Derivation;
  hash: Hash;
  value: Uint8Array;
}

const RSA = "2a864886f70d";
const NIST = "60864801650304";
const PBKDF2 = `${RSA}01050c`;
const PBES2 = `${RSA}01050d`;
const PBMAC1 = `${RSA}01050e`;

/** With a shorter one, a wrong password could pass. */
const SHORTEST_MAC_KEY = 20;
/** Bouncy Castle writes 256 bytes. wasm/pkcs12/keys.c counts a key's blocks in one byte. */
const LONGEST_MAC_KEY = 4096;

const DIGESTS: Record<string, Hash> = {
  "2b0e03021a": HASH_SHA1,
  [`${NIST}0201`]: HASH_SHA256,
  [`${NIST}0202`]: HASH_SHA384,
  [`${NIST}0203`]: HASH_SHA512,
  [`${NIST}0204`]: HASH_SHA224,
  [`${NIST}0205`]: HASH_SHA512_224,
  [`${NIST}0206`]: HASH_SHA512_256,
};

/** RFC 8018 B.1. */
const HMACS: Record<string, Hash> = {
  [`${RSA}0207`]: HASH_SHA1,
  [`${RSA}0208`]: HASH_SHA224,
  [`${RSA}0209`]: HASH_SHA256,
  [`${RSA}020a`]: HASH_SHA384,
  [`${RSA}020b`]: HASH_SHA512,
  [`${RSA}020c`]: HASH_SHA512_224,
  [`${RSA}020d`]: HASH_SHA512_256,
};

type Ciphers = Record<string, [cipher: Cipher, keySize: number]>;

/** RFC 8018 B.2. */
const PBES2_CIPHERS: Ciphers = {
  [`${NIST}0102`]: [CIPHER_AES, 16],
  [`${NIST}0116`]: [CIPHER_AES, 24],
  [`${NIST}012a`]: [CIPHER_AES, 32],
  [`${RSA}0307`]: [CIPHER_TRIPLE_DES, 24],
};

/** RFC 7292 C. */
const PKCS12_CIPHERS: Ciphers = {
  [`${RSA}010c0103`]: [CIPHER_TRIPLE_DES, 24],
  [`${RSA}010c0104`]: [CIPHER_TRIPLE_DES, 16],
  [`${RSA}010c0105`]: [CIPHER_RC2, 16],
  [`${RSA}010c0106`]: [CIPHER_RC2, 5],
};

export function blockSizeOf(cipher: Cipher): number {
  return cipher === CIPHER_AES ? 16 : 8;
}

/** What the table has for an object identifier; UNSUPPORTED if it has nothing. */
export function lookUp<Entry>(table: Record<string, Entry>, type: Element | undefined): Entry {
  const oid = oidOf(type);
  if (oid === "") throw new CorruptDer();
  const entry = table[oid];
  if (entry === undefined) throw unsupported(expect(type));
  return entry;
}

/** An AlgorithmIdentifier's type and parameters. */
function partsOfAlgorithm(algorithm: Element | undefined): Element[] {
  return fieldsOf(algorithm, 2, DER_SEQUENCE);
}

function countOf(element: Element | undefined): number {
  const digits = contentOf(expect(element, V_ASN1_INTEGER));
  const count = digits.reduce((sum, digit) => sum * 256 + digit, 0);
  if (count === 0 || (digits[0] as number) >= 0x80) throw new CorruptDer();
  return count;
}

/** RFC 8018 A.2. */
function readPbkdf2(algorithm: Element | undefined): Derivation {
  const [type, parameters] = partsOfAlgorithm(algorithm);
  lookUp({ [PBKDF2]: true }, type);
  const [salt, rounds, ...optional] = fieldsOf(parameters, 4, DER_SEQUENCE);
  const keySize = optional[0]?.identifier === V_ASN1_INTEGER ? countOf(optional.shift()) : undefined;
  const hash = optional.length === 0 ? HASH_SHA1 : lookUp(HMACS, partsOfAlgorithm(optional[0])[0]);
  return { isPbkdf2: true, hash, salt: stringOf(salt), rounds: countOf(rounds), keySize };
}

export function readEncryption(algorithm: Element | undefined): Encryption {
  const [type, parameters] = partsOfAlgorithm(algorithm);
  if (oidOf(type) !== PBES2) {
    const [cipher, keySize] = lookUp(PKCS12_CIPHERS, type);
    const [salt, rounds] = fieldsOf(parameters, 2, DER_SEQUENCE);
    const derivation: Derivation = {
      isPbkdf2: false,
      hash: HASH_SHA1,
      salt: stringOf(salt),
      rounds: countOf(rounds),
      keySize,
    };
    return { derivation, cipher, keySize, iv: undefined };
  }
  const [keyAlgorithm, cipherAlgorithm] = fieldsOf(parameters, 2, DER_SEQUENCE);
  const derivation = readPbkdf2(keyAlgorithm);
  const [cipherType, givenIv] = partsOfAlgorithm(cipherAlgorithm);
  const [cipher, keySize] = lookUp(PBES2_CIPHERS, cipherType);
  const iv = stringOf(givenIv);
  if (iv.length !== blockSizeOf(cipher) || (derivation.keySize ?? keySize) !== keySize) throw new CorruptDer();
  return { derivation, cipher, keySize, iv };
}

/** RFC 7292 4, and RFC 9879 for PBMAC1, which ignores the outer salt and rounds. */
export function readMac(macData: Element): Mac {
  const [digestInfo, salt, rounds] = fieldsOf(macData, 3, DER_SEQUENCE);
  const [algorithm, digest] = fieldsOf(digestInfo, 2, DER_SEQUENCE);
  const [type, parameters] = partsOfAlgorithm(algorithm);
  const value = stringOf(digest);
  if (oidOf(type) !== PBMAC1) {
    const hash = lookUp(DIGESTS, type);
    const count = rounds === undefined ? 1 : countOf(rounds);
    return {
      derivation: { isPbkdf2: false, hash, salt: stringOf(salt), rounds: count, keySize: undefined },
      hash,
      value,
    };
  }
  const [keyAlgorithm, macAlgorithm] = fieldsOf(parameters, 2, DER_SEQUENCE);
  const derivation = readPbkdf2(keyAlgorithm);
  const { keySize = 0 } = derivation;
  if (keySize < SHORTEST_MAC_KEY) throw new CorruptDer();
  if (keySize > LONGEST_MAC_KEY) throw notSupported("a PBMAC1 key of more than 4,096 bytes");
  return { derivation, hash: lookUp(HMACS, partsOfAlgorithm(macAlgorithm)[0]), value };
}
