// Takes a private key's DER apart: PKCS#8 (RFC 5958 2), PKCS#1 (RFC 8017 A.1.2) or SEC1 (RFC 5915 3).
import { CorruptDer, contentOf, type Element, expect, fieldsOf } from "../../der/elements.js";
import { DER_SEQUENCE, V_ASN1_BIT_STRING, V_ASN1_INTEGER, V_ASN1_OCTET_STRING } from "../../generated/abi.js";
import { algorithmIn, bitsIn, elementIn, ifSound, takeTagged, unsignedIn, withoutLeadingZeros } from "../der.js";
import { badKey } from "./file.js";
import { EC, ED25519, RSA, RSA_PSS } from "./types.js";

export interface PrivateKey {
  /** As `keyTypeOf` names it. It is undefined for a type that is not read. */
  type: string | undefined;
  /** RSA's numbers, in the order of the file; or a curve's one secret. */
  numbers: Uint8Array[];
  /** Of an EC key: its curve, and the public point if it states one. */
  parameters?: Element;
  point?: Uint8Array | undefined;
}

const TYPES: Partial<Record<string, string>> = {
  "2a864886f70d010101": RSA,
  "2a864886f70d01010a": RSA_PSS,
  "2a8648ce3d0201": EC,
  "2b6570": ED25519,
};
const RSA_NUMBERS = 8;
/** PKCS#1 has a version in front of its numbers, and may have a list after them. */
const MOST_FIELDS = 10;
/** OpenSSL's limit is five primes. */
const MOST_FURTHER_PRIMES = 3;
const STORE_VERSION = 3;
const DSA_FIELDS = 6;
const ED25519_SIZE = 32;

function octetsIn(element: Element | undefined): Uint8Array {
  return contentOf(expect(element, V_ASN1_OCTET_STRING));
}

function fromPkcs1([, ...fields]: Element[], type: string): PrivateKey {
  if (fields.length < RSA_NUMBERS) throw new CorruptDer();
  const list = fields[RSA_NUMBERS];
  const further = list ? fieldsOf(list, MOST_FURTHER_PRIMES, DER_SEQUENCE) : [];
  const triples = further.flatMap((prime) => fieldsOf(prime, 3, DER_SEQUENCE));
  if (triples.length < 3 * further.length) throw new CorruptDer();
  return { type, numbers: [...fields.slice(0, RSA_NUMBERS), ...triples].map(unsignedIn) };
}

function fromSec1([, secret, ...optional]: Element[], outerCurve?: Element): PrivateKey {
  const parameters = expect(takeTagged(optional, 0) ?? outerCurve);
  const point = takeTagged(optional, 1);
  if (optional.length > 0) throw new CorruptDer();
  return { type: EC, numbers: [withoutLeadingZeros(octetsIn(secret))], parameters, point: point && bitsIn(point) };
}

function fromPkcs8([, algorithm, wrapped]: Element[]): PrivateKey {
  const { oid, parameters } = algorithmIn(algorithm);
  const type = TYPES[oid];
  if (type === undefined) return { type, numbers: [] };
  const key = elementIn(octetsIn(wrapped));
  if (type === EC) return fromSec1(fieldsOf(key, MOST_FIELDS, DER_SEQUENCE), parameters);
  if (type !== ED25519) return fromPkcs1(fieldsOf(key, MOST_FIELDS, DER_SEQUENCE), type);
  if (octetsIn(key).length !== ED25519_SIZE) throw new CorruptDer();
  return { type, numbers: [octetsIn(key)] };
}

/** The tags of the first fields tell the forms apart, whatever a PEM label says. */
function byShape(der: Uint8Array): PrivateKey {
  const fields = fieldsOf(elementIn(der), MOST_FIELDS, DER_SEQUENCE);
  const beginsWith = (...tags: number[]): boolean => tags.every((tag, at) => fields[at]?.identifier === tag);
  if (beginsWith(V_ASN1_INTEGER, DER_SEQUENCE, V_ASN1_OCTET_STRING)) return fromPkcs8(fields);
  if (beginsWith(V_ASN1_INTEGER, V_ASN1_OCTET_STRING)) return fromSec1(fields);
  if (beginsWith(DER_SEQUENCE, V_ASN1_OCTET_STRING)) throw badKey("encrypted");
  if (beginsWith(DER_SEQUENCE, V_ASN1_BIT_STRING)) throw badKey("public");
  if (beginsWith(V_ASN1_INTEGER, DER_SEQUENCE) && unsignedIn(fields[0])[0] === STORE_VERSION) throw badKey("store");
  if (!beginsWith(V_ASN1_INTEGER, V_ASN1_INTEGER)) throw badKey("none");
  if (fields.length === 2) throw badKey("public");
  return fields.length === DSA_FIELDS ? { type: undefined, numbers: [] } : fromPkcs1(fields, RSA);
}

/** A private key begins with its version, and a certificate with a SEQUENCE. */
function isFollowedByKey(der: Uint8Array): boolean {
  const next = ifSound(() => elementIn(der.subarray(elementIn(der).end)));
  return next?.identifier === DER_SEQUENCE && next.source[next.content] === V_ASN1_INTEGER;
}

/** Its numbers are views of `der`. */
export function privateKeyIn(der: Uint8Array): PrivateKey {
  const key = ifSound(() => byShape(der));
  if (key === undefined) throw badKey("damaged");
  if (isFollowedByKey(der)) throw badKey("several");
  return key;
}
