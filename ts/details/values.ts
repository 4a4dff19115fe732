// Plain values from the bytes of DER's primitives.
import type { KeyUsage } from "./types.js";

/** RFC 5280 4.2.1.3, in the order of their bits. */
const KEY_USAGES: KeyUsage[] = [
  "digitalSignature",
  "nonRepudiation",
  "keyEncipherment",
  "dataEncipherment",
  "keyAgreement",
  "keyCertSign",
  "cRLSign",
  "encipherOnly",
  "decipherOnly",
];

/** RFC 5280 4.2.1.12. */
export const PURPOSES: Partial<Record<string, string>> = {
  "1.3.6.1.5.5.7.3.1": "serverAuth",
  "1.3.6.1.5.5.7.3.2": "clientAuth",
  "1.3.6.1.5.5.7.3.3": "codeSigning",
  "1.3.6.1.5.5.7.3.4": "emailProtection",
  "1.3.6.1.5.5.7.3.8": "timeStamping",
  "1.3.6.1.5.5.7.3.9": "OCSPSigning",
  "2.5.29.37.0": "anyExtendedKeyUsage",
};

const HEX_DIGITS = "0123456789ABCDEF";

/** The first byte of a BIT STRING counts the unused bits of its last. */
export function keyUsagesIn(bits: Uint8Array): KeyUsage[] {
  const used = 8 * (bits.length - 1) - (bits[0] as number);
  return KEY_USAGES.filter((_, bit) => bit < used && (bits[1 + (bit >> 3)] as number) & (0x80 >> (bit & 7)));
}

export function toHex(bytes: Uint8Array): string {
  let text = "";
  for (const byte of bytes) text += `:${HEX_DIGITS[byte >> 4]}${HEX_DIGITS[byte & 15]}`;
  return text.slice(1);
}

export function toInteger(bytes: Uint8Array): number {
  const isNegative = (bytes[0] as number) >= 0x80;
  return bytes.reduce((value, byte) => 256 * value + byte, isNegative ? -1 : 0);
}

/** OpenSSL takes a key's numbers as unsigned. */
export function countBits(bytes: Uint8Array): number {
  const first = bytes.findIndex((byte) => byte > 0);
  return first < 0 ? 0 : 8 * (bytes.length - first - 1) + 32 - Math.clz32(bytes[first] as number);
}
