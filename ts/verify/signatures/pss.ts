// RSASSA-PSS's parameters (RFC 4055 3.1), of a signature and of a key.
import { CorruptDer, contentOf, type Element, expect, fieldsOf } from "../../der/elements.js";
import { toInteger } from "../../details/values.js";
import { DER_SEQUENCE, V_ASN1_INTEGER } from "../../generated/abi.js";
import type { Decoded } from "../decoded.js";
import { algorithmIn, takeTagged } from "../der.js";

/** Each hash is an identifier in hex. */
interface Pss {
  hash: string;
  maskHash: string;
  saltLength: number;
}

export const SHA_1 = "2b0e03021a";
const MGF1 = "2a864886f70d010108";
const NULL = 5;
const DEFAULT_SALT_LENGTH = 20;
const ONLY_TRAILER = 1;

export const HASHES: Partial<Record<string, string>> = {
  "2b0e03021a": "SHA-1",
  "608648016503040201": "SHA-256",
  "608648016503040202": "SHA-384",
  "608648016503040203": "SHA-512",
};

function numberIn(element: Element | undefined, absent: number): number {
  return element === undefined ? absent : toInteger(contentOf(expect(element, V_ASN1_INTEGER)));
}

/** A hash's parameters are NULL, or absent. */
function hashIn(element: Element | undefined): string {
  const { oid, parameters } = algorithmIn(element);
  if (parameters !== undefined && contentOf(expect(parameters, NULL)).length > 0) throw new CorruptDer();
  return oid;
}

function maskHashIn(mask: Element): string {
  const { oid, parameters } = algorithmIn(mask);
  if (oid !== MGF1) throw new CorruptDer();
  return hashIn(parameters);
}

export function pssIn(parameters: Element | undefined): Pss {
  const fields = fieldsOf(parameters, 4, DER_SEQUENCE);
  const [hash, mask, salt, trailer] = [0, 1, 2, 3].map((number) => takeTagged(fields, number));
  const saltLength = numberIn(salt, DEFAULT_SALT_LENGTH);
  if (fields.length > 0 || saltLength < 0 || numberIn(trailer, ONLY_TRAILER) !== ONLY_TRAILER) throw new CorruptDer();
  return { hash: hash ? hashIn(hash) : SHA_1, maskHash: mask ? maskHashIn(mask) : SHA_1, saltLength };
}

/** A PSS key that has parameters signs only with those hashes, and with at least that much salt. */
export function permits({ keyAlgorithm: { parameters } }: Decoded, signature: Pss): boolean {
  if (parameters === undefined) return true;
  const { hash, maskHash, saltLength } = pssIn(parameters);
  return hash === signature.hash && maskHash === signature.maskHash && saltLength <= signature.saltLength;
}
