// Writes DER again with its headers in BER's other forms.
import { element } from "./der.js";

function parse(bytes) {
  const nodes = [];
  for (let at = 0; at < bytes.length; ) {
    const count = bytes[at + 1] < 0x80 ? 0 : bytes[at + 1] - 0x80;
    const start = at + 2 + count;
    const content = bytes.subarray(start, start + (count ? bytes.readUIntBE(at + 2, count) : bytes[at + 1]));
    nodes.push({ tag: bytes[at], content, parts: bytes[at] & 0x20 ? parse(content) : undefined });
    at = start + content.length;
  }
  return nodes;
}

const withLength = (identifier, size, content) => {
  const length = Buffer.alloc(size);
  length.writeUInt32BE(content.length, size - 4);
  return Buffer.concat([Buffer.of(...identifier, 0x80 + size), length, content]);
};

export const HEADER_FORMS = {
  short: (tag, content) => element(tag, content),
  long: (tag, content) => withLength([tag], 4, content),
  "very long": (tag, content) => withLength([tag], 100, content),
  indefinite: (tag, content) =>
    tag & 0x20 ? Buffer.concat([Buffer.of(tag, 0x80), content, Buffer.alloc(2)]) : withLength([tag], 4, content),
  "long tag": (tag, content) => Buffer.concat([Buffer.of(tag | 0x1f), element(tag & 0x1f, content)]),
  "padded tag": (tag, content) => withLength([tag | 0x1f, 0x80, 0x80, tag & 0x1f], 4, content),
};

/** `formOf` is given each element's number, in the order of their headers, and returns a key of HEADER_FORMS. */
export function withHeaders(der, formOf) {
  let count = 0;
  const write = ({ tag, content, parts }) => {
    const form = HEADER_FORMS[formOf(count++)];
    return form(tag, parts === undefined ? content : Buffer.concat(parts.map(write)));
  };
  return write(parse(der)[0]);
}

/** Each header in each form alone, then each pair of the first few, then all at once. */
export function* everyEncoding(der) {
  let count = 0;
  withHeaders(der, () => ++count && "short");
  for (const form of Object.keys(HEADER_FORMS).slice(1)) {
    const changing = (...chosen) => withHeaders(der, (index) => (chosen.includes(index) ? form : "short"));
    for (let first = 0; first < count; first++) yield changing(first);
    for (let first = 0; first < 3; first++)
      for (let second = first + 1; second < 16; second++) yield changing(first, second);
    yield withHeaders(der, () => form);
  }
}
