// The outside of a PKCS#12 store (RFC 7292 4), which both the search and `openPkcs12` walk.
import { DER_SEQUENCE, DER_TAG_0, V_ASN1_OBJECT } from "../generated/abi.js";
import {
  CorruptDer,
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
  const list = elementAt(store.module, covered);
  if (list.end < covered.length) throw new CorruptDer();
  return { safes: Array.from(partsOf(list, DER_SEQUENCE), contentIn), covered };
}
