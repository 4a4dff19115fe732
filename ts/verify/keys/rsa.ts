// RSA's numbers (RFC 8017 3), checked as RSA_check_key does. Runtimes differ in what they check, and some never finish.
import { fieldsOf } from "../../der/elements.js";
import { BioError } from "../../runtime/error.js";
import type { Decoded } from "../decoded.js";
import { bitsIn, elementIn, unsignedIn } from "../der.js";
import { power, toBigInt } from "./numbers.js";

/** In bytes. OpenSSL uses no longer modulus. */
export const LONGEST_MODULUS = 2048;

/** Somewhat over half of the longest modulus. To test a prime takes the cube of its size, which would be seconds for a longer one. */
const LONGEST_PRIME_BITS = 8704n;

/** The modulus and the exponent. */
export function rsaNumbersOf({ key }: Decoded): [n: Uint8Array, e: Uint8Array] {
  return fieldsOf(elementIn(bitsIn(key)), 2).map(unsignedIn) as [Uint8Array, Uint8Array];
}

/** One round of Miller and Rabin's test, with the base 2. */
function isProbablePrime(number: bigint): boolean {
  if (number >> LONGEST_PRIME_BITS > 0n)
    throw new BioError("UNSUPPORTED", "The RSA key has a prime of over 8,704 bits");
  let odd = number - 1n;
  let halvings = 0;
  for (; odd % 2n === 0n; odd /= 2n) halvings++;
  let square = power(2n, odd, number);
  if (square === 1n) return true;
  for (; halvings > 1 && square !== number - 1n; halvings--) square = (square * square) % number;
  return square === number - 1n;
}

/** `numbers` are n, e, d, p, q, dp, dq and qInv, and then each further prime with its exponent and its coefficient. */
export function isSoundRsaKey(numbers: Uint8Array[]): boolean {
  const size = (numbers[0] as Uint8Array).length;
  if (numbers.some(({ length }) => length > size)) return false;
  const [n = 0n, e = 0n, d = 0n, p = 0n, q = 0n, dp = 0n, dq = 0n, qInv = 0n, ...more] = numbers.map(toBigInt);
  // Each coefficient is the inverse of the primes in front of its own, and for that q counts as the first.
  const factors = [q, dq, 1n, p, dp, qInv, ...more];
  let product = 1n;
  for (let at = 0; at < factors.length; at += 3) {
    const [prime = 0n, exponent, coefficient = 0n] = factors.slice(at, at + 3);
    if (prime < 3n || (d * e) % (prime - 1n) !== 1n || exponent !== d % (prime - 1n)) return false;
    if (coefficient >= prime || (coefficient * product) % prime !== 1n) return false;
    product *= prime;
  }
  return e > 1n && product === n && factors.every((number, at) => at % 3 > 0 || isProbablePrime(number));
}
