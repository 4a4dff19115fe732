// The three curves that Web Crypto has. Runtimes differ in which forms of a point they take, and in whether they check it.
import { contentOf, type Element, expect, fieldsOf, oidOf } from "../../der/elements.js";
import { DER_SEQUENCE, V_ASN1_OCTET_STRING } from "../../generated/abi.js";
import { CURVE_NUMBERS } from "../../generated/algorithms.js";
import { ifSound, isSame, unsignedIn } from "../der.js";
import { power, toBigInt, toBytes } from "./numbers.js";

export interface Curve {
  /** OpenSSL's. */
  name: string;
  namedCurve: string;
  /** In hex. */
  oid: string;
  /** Of each of its numbers, in bytes. */
  size: number;
}

const CURVES: Curve[] = [
  { name: "prime256v1", namedCurve: "P-256", oid: "2a8648ce3d030107", size: 32 },
  { name: "secp384r1", namedCurve: "P-384", oid: "2b81040022", size: 48 },
  { name: "secp521r1", namedCurve: "P-521", oid: "2b81040023", size: 66 },
];
const PRIME_FIELD = "2a8648ce3d0101";
/** SEC 1 2.3.3: a point's first byte. In the other two forms, its lowest bit is that of y. */
const [COMPRESSED, UNCOMPRESSED, HYBRID] = [2, 4, 6];

type Numbers = [p: bigint, a: bigint, b: bigint, x: bigint, y: bigint, order: bigint];

export function numbersOf({ name }: Curve): Numbers {
  return CURVE_NUMBERS[name]?.map((hex) => BigInt(`0x${hex}`)) as Numbers;
}

function uncompressed({ size }: Curve, x: bigint, y: bigint): Uint8Array {
  return Uint8Array.of(UNCOMPRESSED, ...toBytes(x, size), ...toBytes(y, size));
}

/** The point with both its coordinates, or undefined if it is not on the curve. */
export function pointOn(curve: Curve, bytes: Uint8Array): Uint8Array | undefined {
  const [form = 0] = bytes;
  const isCompressed = (form & ~1) === COMPRESSED;
  const isKnown = isCompressed || form === UNCOMPRESSED || (form & ~1) === HYBRID;
  if (!isKnown || bytes.length !== 1 + (isCompressed ? 1 : 2) * curve.size) return undefined;
  const [p, a, b] = numbersOf(curve);
  const x = toBigInt(bytes.subarray(1, 1 + curve.size));
  const square = (x * x * x + a * x + b) % p;
  // Each of these primes is 3 modulo 4, which makes this power a square root.
  const y = isCompressed ? power(square, (p + 1n) / 4n, p) : toBigInt(bytes.subarray(1 + curve.size));
  if (x >= p || y >= p || (y * y) % p !== square) return undefined;
  if (form === UNCOMPRESSED) return bytes;
  const hasParity = Number(y % 2n) === form % 2;
  return hasParity || isCompressed ? uncompressed(curve, x, hasParity ? y : p - y) : undefined;
}

/** RFC 3279 2.3.5. */
function spellsOut(parameters: Element | undefined, curve: Curve): boolean {
  const [, field, coefficients, base, order, cofactor] = fieldsOf(parameters, 6, DER_SEQUENCE);
  const [type, prime] = fieldsOf(field, 2, DER_SEQUENCE);
  const octetsIn = (element: Element | undefined): Uint8Array => contentOf(expect(element, V_ASN1_OCTET_STRING));
  const [a, b] = fieldsOf(coefficients, 3, DER_SEQUENCE);
  const given = [unsignedIn(prime), octetsIn(a), octetsIn(b), unsignedIn(order)];
  const [p, ownA, ownB, x, y, ownOrder] = numbersOf(curve);
  const point = pointOn(curve, octetsIn(base));
  return (
    oidOf(type) === PRIME_FIELD &&
    point !== undefined &&
    isSame(point, uncompressed(curve, x, y)) &&
    [p, ownA, ownB, ownOrder].every((number, at) => toBigInt(given[at] as Uint8Array) === number) &&
    (cofactor === undefined || toBigInt(unsignedIn(cofactor)) === 1n)
  );
}

/** The curve that a key's parameters name, or spell out as LibreSSL does. It is undefined for any other. */
export function curveIn(parameters: Element | undefined): Curve | undefined {
  const named = oidOf(parameters);
  return CURVES.find((curve) => (named === "" ? ifSound(() => spellsOut(parameters, curve)) : named === curve.oid));
}
