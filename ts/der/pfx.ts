// The walk through a PKCS#12 store (RFC 7292 4), which the search and `openPkcs12` share. It decrypts nothing.
import { DER_SEQUENCE, DER_TAG_0, V_ASN1_OBJECT } from "../generated/abi.js";
import {
  bytesOf,
  CorruptDer,
  type DerModule,
  type Element,
  elementAt,
  expect,
  fieldsOf,
  isOctets,
  octetsOf,
  oidOf,
  partsOf,
} from "./elements.js";

/** The type of content that is in the clear. */
export const DATA = "2a864886f70d010701";

/** RFC 5652's ContentInfo. */
export interface Content {
  type: Element;
  isClear: boolean;
  content: Element;
}

export function contentIn(info: Element | undefined): Content {
  const [type, wrapped] = fieldsOf(info, 2, DER_SEQUENCE);
  const content = expect(fieldsOf(wrapped, 1, DER_TAG_0)[0]);
  const isClear = oidOf(type) === DATA;
  if (isClear && !isOctets(content)) throw new CorruptDer();
  return { type: expect(type, V_ASN1_OBJECT), isClear, content };
}

/** The lists of bags in a store whose own content is DATA, and the bytes that its MAC covers. */
export function safesOf(store: Element): { safes: Content[]; covered: Uint8Array } {
  const covered = octetsOf(contentIn(fieldsOf(store, 3)[1]).content);
  return { safes: Array.from(partsOf(wholeSequence(store.module, covered)), contentIn), covered };
}

/** 1.2.840.113549.1.12.10.1, under which the types of bag are numbered. */
export const BAG_ARC = "2a864886f70d010c0a01";
const [CERTIFICATE_BAG, CRL_BAG, BAG_OF_BAGS] = ["03", "04", "06"].map((number) => BAG_ARC + number);
/** A key, an encrypted key and a secret. These are never opened. */
const SECRET_BAGS = ["01", "02", "05"].map((number) => BAG_ARC + number);
const X509_CERTIFICATE = "2a864886f70d01091601";
const SDSI_CERTIFICATE = "2a864886f70d01091602";
const X509_CRL = "2a864886f70d01091701";
const DEEPEST_BAGS = 16;

export interface Bag {
  holds: "certificate" | "crl" | "unknown";
  type: Element;
  /** The DER of what it holds. */
  bytes: Uint8Array;
}

function wholeSequence(module: DerModule, bytes: Uint8Array): Element {
  const element = expect(elementAt(module, bytes), DER_SEQUENCE);
  if (element.end < bytes.length) throw new CorruptDer();
  return element;
}

export function stringOf(element: Element | undefined): Uint8Array {
  if (!isOctets(element)) throw new CorruptDer();
  return octetsOf(expect(element));
}

/** RFC 7292 4.2.3 and 4.2.4: a bag says again what type of certificate or CRL it holds, and wraps that in a string. */
function unwrap(content: Element | undefined): { type: Element; bytes: Uint8Array } {
  const [type, wrapped] = fieldsOf(content, 2, DER_SEQUENCE);
  const [string] = fieldsOf(wrapped, 1, DER_TAG_0);
  const isX509 = oidOf(type) === X509_CERTIFICATE || oidOf(type) === X509_CRL;
  const bytes = isX509 ? wholeSequence(expect(type).module, stringOf(string)).source : bytesOf(expect(string));
  return { type: expect(type, V_ASN1_OBJECT), bytes };
}

function certificateBag(content: Element | undefined): Bag[] {
  const { type, bytes } = unwrap(content);
  if (oidOf(type) === SDSI_CERTIFICATE) return [];
  return [{ holds: oidOf(type) === X509_CERTIFICATE ? "certificate" : "unknown", type, bytes }];
}

/** A corrupt CRL must not cost the store its certificates, so it is handed on as it is, for the reader to refuse. */
function crlBag(type: Element, content: Element | undefined): Bag {
  try {
    return { holds: "crl", ...unwrap(content) };
  } catch (error) {
    if (!(error instanceof CorruptDer)) throw error;
    return { holds: "crl", type, bytes: bytesOf(content ?? type) };
  }
}

function* bagsInList(list: Element | undefined, depth: number): Generator<Bag, void> {
  if (depth > DEEPEST_BAGS) throw new CorruptDer();
  for (const bag of partsOf(list, DER_SEQUENCE)) {
    const [type, wrapped] = fieldsOf(bag, 3, DER_SEQUENCE);
    const [content] = fieldsOf(wrapped, 1, DER_TAG_0);
    const oid = oidOf(type);
    if (oid === BAG_OF_BAGS) yield* bagsInList(content, depth + 1);
    else if (oid === CERTIFICATE_BAG) yield* certificateBag(content);
    else if (oid === CRL_BAG) yield crlBag(expect(type), content);
    else if (!SECRET_BAGS.includes(oid))
      yield { holds: "unknown", type: expect(type, V_ASN1_OBJECT), bytes: bytesOf(bag) };
  }
}

/** The bags in the bytes of a safe (RFC 7292 4.2), apart from those that hold secrets. */
export function bagsIn(module: DerModule, safe: Uint8Array): Bag[] {
  return [...bagsInList(wholeSequence(module, safe), 1)];
}
