// Arithmetic on a key's numbers, to see whether they fit together. It checks no signature.
import { toHex } from "../../details/values.js";

export function toBigInt(bytes: Uint8Array): bigint {
  return BigInt(`0x0${toHex(bytes).replaceAll(":", "")}`);
}

/** In `size` bytes, the highest first. */
export function toBytes(number: bigint, size: number): Uint8Array {
  return new Uint8Array(size).map((_, at) => Number((number >> BigInt(8 * (size - 1 - at))) & 255n));
}

export function power(base: bigint, exponent: bigint, modulus: bigint): bigint {
  let result = 1n;
  for (const bit of exponent.toString(2)) result = (result * result * (bit === "1" ? base : 1n)) % modulus;
  return result;
}
