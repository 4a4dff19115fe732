// DER's values, as far as keys and signatures need them.
import { CorruptDer, contentOf, type Element, elementAt, expect, fieldsOf, oidOf } from "../der/elements.js";
import { detailsModule } from "../details/module.js";
import { DER_SEQUENCE, DER_TAG_0, V_ASN1_BIT_STRING, V_ASN1_INTEGER } from "../generated/abi.js";

/** RFC 5280 4.1.1.2. */
export interface AlgorithmIdentifier {
  /** In hex. */
  oid: string;
  parameters: Element | undefined;
}

/** The element with which the bytes begin. */
export function elementIn(bytes: Uint8Array): Element {
  return elementAt(detailsModule, bytes);
}

/** Returns undefined if what `read` walks through is corrupt. */
export function ifSound<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof CorruptDer) return undefined;
    throw error;
  }
}

export function algorithmIn(element: Element | undefined): AlgorithmIdentifier {
  const [oid, parameters] = fieldsOf(element, 2, DER_SEQUENCE);
  return { oid: oidOf(oid), parameters };
}

/** Takes the optional field `[number] EXPLICIT` from the start of the list, and returns what it holds. */
export function takeTagged(fields: Element[], number: number): Element | undefined {
  return fields[0]?.identifier === DER_TAG_0 + number ? expect(fieldsOf(fields.shift(), 1)[0]) : undefined;
}

/** A BIT STRING of whole bytes. Its first byte counts the unused bits of its last. */
export function bitsIn(element: Element | undefined): Uint8Array {
  const content = contentOf(expect(element, V_ASN1_BIT_STRING));
  if (content[0] !== 0) throw new CorruptDer();
  return content.subarray(1);
}

export function withoutLeadingZeros(number: Uint8Array): Uint8Array {
  const first = number.findIndex((byte) => byte > 0);
  return number.subarray(first < 0 ? number.length : first);
}

/** OpenSSL takes a key's numbers as unsigned. */
export function unsignedIn(element: Element | undefined): Uint8Array {
  return withoutLeadingZeros(contentOf(expect(element, V_ASN1_INTEGER)));
}

/** The number with zeros in front, in `size` bytes. */
export function padded(number: Uint8Array, size: number): Uint8Array {
  if (number.length > size) throw new CorruptDer();
  const bytes = new Uint8Array(size);
  bytes.set(number, size - number.length);
  return bytes;
}

export function isSame(first: Uint8Array, second: Uint8Array): boolean {
  if (first.length !== second.length) return false;
  let at = 0;
  while (at < first.length && first[at] === second[at]) at++;
  return at === first.length;
}
