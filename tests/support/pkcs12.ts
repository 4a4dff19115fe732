// Builds PKCS#12 stores of any shape, with node:crypto.
import { createCipheriv, createHash, createHmac, pbkdf2Sync } from "node:crypto";
import { element, oid, sequence } from "./der.js";

const SALT = Buffer.from("saltsalt");
const octets = (bytes) => element(4, bytes);
const explicit = (content) => element(0xa0, content);
const DATA = oid("1.2.840.113549.1.7.1");

export function integer(value) {
  const hex = value.toString(16);
  return element(2, Buffer.from(hex.length % 2 ? `0${hex}` : /^[89a-f]/.test(hex) ? `00${hex}` : hex, "hex"));
}

export const bmp = (password) => Buffer.from(`${password}\0`, "utf16le").swap16();

/** RFC 7292 B.2, with SHA-1. */
export function pkcs12Key(password, purpose, rounds, size) {
  const fill = (bytes) => (bytes.length > 0 ? Buffer.alloc(Math.ceil(bytes.length / 64) * 64, bytes) : bytes);
  const input = Buffer.concat([fill(SALT), fill(password)]);
  const blocks = [];
  while (blocks.length * 20 < size) {
    let digest = Buffer.concat([Buffer.alloc(64, purpose), input]);
    for (let round = 0; round < rounds; round++) digest = createHash("sha1").update(digest).digest();
    blocks.push(digest);
    const toNumber = (bytes) => BigInt(`0x${bytes.toString("hex")}`);
    for (let at = 0; at < input.length; at += 64) {
      const sum = BigInt.asUintN(512, toNumber(input.subarray(at, at + 64)) + toNumber(fill(digest)) + 1n);
      input.write(sum.toString(16).padStart(128, "0"), at, "hex");
    }
  }
  return Buffer.concat(blocks).subarray(0, size);
}

export const bag = (type, content) => sequence(oid(`1.2.840.113549.1.12.10.1.${type}`), explicit(content));
export const certificateBag = (der) => bag(3, sequence(oid("1.2.840.113549.1.9.22.1"), explicit(octets(der))));
export const clearSafe = (bags) => sequence(DATA, explicit(octets(sequence(...bags))));

function encryptedSafe(algorithm, cipher, bags, wrap) {
  const encrypted = Buffer.concat([cipher.update(sequence(...bags)), cipher.final()]);
  return sequence(
    oid("1.2.840.113549.1.7.6"),
    explicit(sequence(integer(0), sequence(DATA, algorithm, wrap(encrypted)))),
  );
}

export const aesKey = (password, digest = "sha256", rounds = 2) => pbkdf2Sync(password, SALT, rounds, 32, digest);

/** `rounds` is only what it says: it is made with `realRounds`. */
export function aesSafe(
  bags,
  password,
  {
    rounds = 2,
    realRounds = 2,
    hmac = ["sha256", "1.2.840.113549.2.9"],
    cipher = "2.16.840.1.101.3.4.1.42",
    wrap = (bytes) => element(0x80, bytes),
  } = {},
) {
  const iv = Buffer.alloc(16, 7);
  const derivation = sequence(
    oid("1.2.840.113549.1.5.12"),
    sequence(octets(SALT), integer(rounds), sequence(oid(hmac[1]))),
  );
  const algorithm = sequence(oid("1.2.840.113549.1.5.13"), sequence(derivation, sequence(oid(cipher), octets(iv))));
  return encryptedSafe(algorithm, createCipheriv("aes-256-cbc", aesKey(password, hmac[0], realRounds), iv), bags, wrap);
}

/** `password` is in bytes, as are those below. */
export function tripleDesSafe(bags, password) {
  const algorithm = sequence(oid("1.2.840.113549.1.12.1.3"), sequence(octets(SALT), integer(2)));
  const cipher = createCipheriv("des-ede3-cbc", pkcs12Key(password, 1, 2, 24), pkcs12Key(password, 2, 2, 8));
  return encryptedSafe(algorithm, cipher, bags, (bytes) => element(0x80, bytes));
}

export function store(safes, macPassword?, { rounds = 2, wrap = octets } = {}) {
  const covered = sequence(...safes);
  const mac =
    macPassword &&
    createHmac("sha1", pkcs12Key(macPassword, 3, 2, 20))
      .update(covered)
      .digest();
  const macData = mac
    ? sequence(sequence(sequence(oid("1.3.14.3.2.26")), octets(mac)), octets(SALT), integer(rounds))
    : [];
  return sequence(integer(3), sequence(DATA, explicit(wrap(covered))), macData);
}

/** RFC 9879, with SHA-256. */
export function pbmac1Store(safes, password, keySize) {
  const covered = sequence(...safes);
  const hmac = sequence(oid("1.2.840.113549.2.9"));
  const derivation = sequence(oid("1.2.840.113549.1.5.12"), sequence(octets(SALT), integer(2), integer(keySize), hmac));
  const mac = createHmac("sha256", pbkdf2Sync(password, SALT, 2, keySize, "sha256"))
    .update(covered)
    .digest();
  const algorithm = sequence(oid("1.2.840.113549.1.5.14"), sequence(derivation, hmac));
  return sequence(
    integer(3),
    sequence(DATA, explicit(octets(covered))),
    sequence(sequence(algorithm, octets(mac)), octets(SALT)),
  );
}

/** As most tools write it. */
export const lockedStore = (ders, password) => store([aesSafe(ders.map(certificateBag), password)], bmp(password));
