// Takes the certificates out of a list of bags (RFC 7292 4.2). A key's bag is never opened.

import { CorruptDer, type Element, elementAt, expect, fieldsOf, partsOf } from "../der/elements.js";
import { DER_SEQUENCE, DER_TAG_0 } from "../generated/abi.js";
import type { Bytes } from "../runtime/bytes.js";
import { pkcs12Module } from "./module.js";
import { lookUp, stringOf } from "./schemes.js";

/** 1.2.840.113549.1.12.10.1, under which the types of bag are numbered. */
const BAG_ARC = "2a864886f70d010c0a01";
const BAG_TYPES: Record<string, "certificate" | "bags" | "other"> = {
  [`${BAG_ARC}01`]: "other", // a key
  [`${BAG_ARC}02`]: "other", // an encrypted key
  [`${BAG_ARC}03`]: "certificate",
  [`${BAG_ARC}04`]: "other", // a CRL
  [`${BAG_ARC}05`]: "other", // a secret
  [`${BAG_ARC}06`]: "bags",
};
/** The other type of certificate is SDSI's. */
const IS_X509: Record<string, boolean> = { "2a864886f70d01091601": true, "2a864886f70d01091602": false };
const DEEPEST = 16;

function wholeSequence(bytes: Uint8Array): Element {
  const element = expect(elementAt(pkcs12Module, bytes), DER_SEQUENCE);
  if (element.end < bytes.length) throw new CorruptDer();
  return element;
}

function* certificatesInList(bags: Element | undefined, depth: number): Generator<Bytes, void> {
  if (depth > DEEPEST) throw new CorruptDer();
  for (const bag of partsOf(bags, DER_SEQUENCE)) {
    const [bagType, wrapped] = fieldsOf(bag, 3, DER_SEQUENCE);
    const [content] = fieldsOf(wrapped, 1, DER_TAG_0);
    const holds = lookUp(BAG_TYPES, bagType);
    if (holds === "bags") yield* certificatesInList(content, depth + 1);
    if (holds !== "certificate") continue;
    const [type, value] = fieldsOf(content, 2, DER_SEQUENCE);
    if (lookUp(IS_X509, type)) yield wholeSequence(stringOf(fieldsOf(value, 1, DER_TAG_0)[0])).source.slice();
  }
}

export function certificatesIn(bags: Uint8Array): Bytes[] {
  return [...certificatesInList(wholeSequence(bags), 1)];
}

/** Whether decrypted bytes name a type of bag anywhere. Those from a wrong key don't, but damaged ones may. */
export function mentionsBag(bytes: Uint8Array): boolean {
  const arc = Array.from(BAG_ARC.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));
  return bytes.some((first, at) => first === arc[0] && arc.every((byte, index) => bytes[at + index] === byte));
}
