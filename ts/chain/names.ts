// Compares names as X509_NAME_cmp does. That needs OpenSSL's template decoder, which is not linked.
import { contentOf, type Element, expect, fieldsOf, partsOf } from "../der/elements.js";
import { decodeUtf8 } from "../runtime/text.js";

const UTF8_STRING = 12;
/** The bytes of a character in PrintableString, T61String, IA5String, UniversalString and BMPString. */
const WIDTHS: Partial<Record<number, number>> = { 19: 1, 20: 1, 22: 1, 28: 4, 30: 2 };

function textOf(value: Element): string | undefined {
  const bytes = contentOf(value);
  if (value.identifier === UTF8_STRING) return decodeUtf8(bytes);
  const width = WIDTHS[value.identifier];
  if (width === undefined) return undefined;
  let text = "";
  for (let at = 0; at < bytes.length; at += width)
    text += String.fromCodePoint(bytes.subarray(at, at + width).reduce((code, byte) => 256 * code + byte));
  return text;
}

/** " Example  CA" becomes "example ca". Letters and spaces beyond ASCII stay as they are. */
function folded(text: string): string {
  return text
    .replace(/[\t-\r ]+/g, " ")
    .replace(/^ | $/g, "")
    .replace(/[A-Z]+/g, (capitals) => capitals.toLowerCase());
}

function canonicalAttribute(attribute: Element): string {
  const [type, value] = fieldsOf(attribute, 2) as [Element, Element];
  const text = textOf(expect(value));
  // A value of any other type, even a NumericString, must be the same to the byte.
  const content = text === undefined ? `${value.identifier} ${contentOf(value).join()}` : `text ${folded(text)}`;
  return `${contentOf(type).join()} ${content}`;
}

/** The order of a name's sets counts, and that of the attributes within a set does not. An empty set counts for nothing. */
function canonical(name: Element): string {
  const sets = Array.from(partsOf(name), (set) => Array.from(partsOf(set), canonicalAttribute).sort());
  return JSON.stringify(sets.filter((set) => set.length > 0));
}

/** A search for an issuer compares each name many times. */
const known = /* @__PURE__ */ new WeakMap<Element, string>();

function canonicalOnce(name: Element): string {
  const form = known.get(name) ?? canonical(name);
  known.set(name, form);
  return form;
}

export function isSameName(first: Element, second: Element): boolean {
  return canonicalOnce(first) === canonicalOnce(second);
}
