import {
  CorruptDer,
  contentOf,
  type Element,
  elementAt,
  expect,
  fieldsOf,
  octetsOf,
  partsOf,
} from "../der/elements.js";
import { BAG_ARC, bagsIn, DATA, safesOf } from "../der/pfx.js";
import { DER_SEQUENCE, DER_TAG_0, V_ASN1_CONSTRUCTED, V_ASN1_INTEGER } from "../generated/abi.js";
import { checkBytes, checkInteger, optionIn, wrongType } from "../runtime/arguments.js";
import type { Bytes } from "../runtime/bytes.js";
import { BioError } from "../runtime/error.js";
import { giveBackMemory } from "../runtime/module/module.js";
import { decrypt, passesMac, roundsOfDecryption, roundsOfMac } from "./crypto.js";
import { pkcs12Module } from "./module.js";
import { blockSizeOf, type Encryption, lookUp, type Mac, readEncryption, readMac } from "./schemes.js";
import { unsupported } from "./unsupported.js";

const ENCRYPTED_DATA = "2a864886f70d010706";
/** NSS declares 600,000 for a MAC and for a safe. With 3DES and both spellings of a password, that is 4,800,000. */
const MOST_ROUNDS = 5_000_000;
const LARGEST_STORE = 64 * 2 ** 20;
const LONGEST_PASSWORD = 1024;
const TWO_PASSWORDS = "openssl pkcs12 -twopass -nokeys -in FILE takes two passwords";

/** A list of bags. */
interface Safe {
  bytes: Uint8Array;
  encryption: Encryption | undefined;
}

function unreadable(cause: string): BioError {
  return new BioError("BAD_CERTIFICATE", `The PKCS#12 store ${cause}`, { position: 1, reason: "damaged" });
}

/** RFC 5652 8. */
function encryptedSafe(encryptedData: Element): Safe {
  const [, info] = fieldsOf(encryptedData, 3, DER_SEQUENCE);
  const [, algorithm, content] = fieldsOf(info, 3, DER_SEQUENCE);
  const encryption = readEncryption(algorithm);
  const isTagged = (expect(content).identifier | V_ASN1_CONSTRUCTED) === DER_TAG_0;
  const bytes = octetsOf(expect(content));
  if (!isTagged || bytes.length === 0 || bytes.length % blockSizeOf(encryption.cipher) > 0) throw new CorruptDer();
  return { bytes, encryption };
}

function withoutPadding(padded: Uint8Array, blockSize: number): Uint8Array {
  const count = padded.at(-1) as number;
  if (count < 1 || count > blockSize || padded.subarray(-count).some((byte) => byte !== count)) throw new CorruptDer();
  return padded.subarray(0, -count);
}

function certificatesIn(safe: Uint8Array): Bytes[] {
  return bagsIn(pkcs12Module, safe).flatMap(({ holds, type, bytes }) => {
    if (holds === "unknown") throw unsupported(type);
    return holds === "certificate" ? [bytes.slice()] : [];
  });
}

/** Whether decrypted bytes name a type of bag anywhere. Those from a wrong key don't, but damaged ones may. */
function mentionsBag(bytes: Uint8Array): boolean {
  const arc = Array.from(BAG_ARC.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));
  return bytes.some((first, at) => first === arc[0] && arc.every((byte, index) => bytes[at + index] === byte));
}

/** Returns undefined if the password is wrong. */
function openSafe({ bytes, encryption }: Safe, password: string): Bytes[] | undefined {
  if (encryption === undefined) return certificatesIn(bytes);
  return decrypt(encryption, bytes, password, (padded) => {
    try {
      return certificatesIn(withoutPadding(padded, blockSizeOf(encryption.cipher)));
    } catch (error) {
      if (error instanceof CorruptDer && !mentionsBag(padded)) return undefined;
      throw error;
    }
  });
}

function readStore(bytes: Uint8Array): { store: Element; macData: Element | undefined } {
  const store = bytes[0] === DER_SEQUENCE ? elementAt(pkcs12Module, bytes) : undefined;
  const [version] = store === undefined ? [] : partsOf(store);
  if (store === undefined || version?.identifier !== V_ASN1_INTEGER || contentOf(version).join() !== "3") {
    const advice = "For one in base64 or within a document, give readCertificates its pkcs12 option";
    throw new BioError("NO_CERTIFICATE", `That is no PKCS#12 store in binary. ${advice}`, { reason: "unknown" });
  }
  const [, content, macData] = fieldsOf(store, 3);
  lookUp({ [DATA]: true }, fieldsOf(content, 2, DER_SEQUENCE)[0]);
  return { store, macData };
}

function checkRounds(mac: Mac | undefined, safes: Safe[], password: string, maxRounds: number): void {
  let required = mac === undefined ? 0 : roundsOfMac(mac, password);
  for (const { encryption } of safes)
    required += encryption === undefined ? 0 : roundsOfDecryption(encryption, password);
  if (required <= maxRounds) return;
  const limit = `${maxRounds}`.replace(/\B(?=(\d{3})+$)/g, ",");
  const message = `The PKCS#12 store asks for more than ${limit} rounds of key derivation`;
  throw new BioError("INPUT_TOO_LARGE", message, { required });
}

function open(bytes: Uint8Array, password: string, maxRounds: number): Bytes[] {
  const { store, macData } = readStore(bytes);
  const { covered, safes: contents } = safesOf(store);
  const mac = macData && readMac(macData);
  const safes = contents.map(({ type, content }): Safe => {
    const isEncrypted = lookUp({ [DATA]: false, [ENCRYPTED_DATA]: true }, type);
    return isEncrypted ? encryptedSafe(content) : { bytes: octetsOf(content), encryption: undefined };
  });
  checkRounds(mac, safes, password, maxRounds);

  const wrongPassword = (): BioError =>
    new BioError("BAD_PASSWORD", "The password does not open this PKCS#12 store", { reason: "locked" });
  if (mac !== undefined && !passesMac(mac, covered, password)) {
    // A MAC fails for either cause, but only the right password decrypts.
    const encrypted = safes.find(({ encryption }) => encryption !== undefined);
    if (encrypted === undefined || openSafe(encrypted, password) === undefined) throw wrongPassword();
    throw unreadable(
      `has a second password, or was changed: this one decrypts it, but fails its MAC. ${TWO_PASSWORDS}`,
    );
  }
  return safes.flatMap((safe) => {
    const certificates = openSafe(safe, password);
    if (certificates !== undefined) return certificates;
    if (mac === undefined) throw wrongPassword();
    throw unreadable(`has a second password: this one passes its MAC, but does not decrypt it. ${TWO_PASSWORDS}`);
  });
}

/**
 * The DER of each certificate in a PKCS#12 store, in the store's order. Checks the MAC if there is one, and returns no private key.
 *
 * @param store - The bytes of a .p12 or .pfx file, or of a Java keystore of that type.
 * @param password - For a store with none, "".
 * @param options - `maxRounds` lowers the limit of 5,000,000 rounds of key derivation.
 * @throws {BioError} BAD_PASSWORD, BAD_CERTIFICATE, NO_CERTIFICATE, UNSUPPORTED or INPUT_TOO_LARGE.
 * @example
 * ```js
 * import { readFileSync } from "node:fs";
 * import { parseCertificate } from "openssl-bio";
 * import { openPkcs12 } from "openssl-bio/pkcs12";
 *
 * const [der] = openPkcs12(readFileSync("keystore.p12"), "changeit");
 * console.log(parseCertificate(der).commonName); // www.example.com
 * ```
 */
export function openPkcs12(
  store: Uint8Array | ArrayBufferLike,
  password: string,
  options?: { maxRounds?: number | undefined },
): Bytes[] {
  const given = checkBytes(store, "store", "a Uint8Array or an ArrayBuffer");
  if (typeof password !== "string") throw wrongType("password", 'a string (for none, "")', password);
  const maxRounds = checkInteger(
    optionIn(options, "maxRounds") ?? MOST_ROUNDS,
    "maxRounds",
    0,
    Number.MAX_SAFE_INTEGER,
  );
  if (given.length > LARGEST_STORE) throw new BioError("INPUT_TOO_LARGE", "The PKCS#12 store is larger than 64 MiB");
  if (password.length > LONGEST_PASSWORD)
    throw new BioError("INPUT_TOO_LARGE", "The password is longer than 1,024 characters");
  try {
    // A copy, so that what the MAC covers is what is read, even from shared memory.
    return open(new Uint8Array(given), password, Math.min(maxRounds, MOST_ROUNDS));
  } catch (error) {
    throw error instanceof CorruptDer
      ? unreadable("is damaged: it is cut off, or its DER structure is corrupt")
      : error;
  } finally {
    giveBackMemory(pkcs12Module);
  }
}
