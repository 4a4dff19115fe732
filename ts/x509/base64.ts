// Decodes base64 as files really hold it.
import type { Pointer } from "../generated/abi.js";
import { view } from "../runtime/heap.js";
import { utf8Encoder } from "../runtime/text.js";
import { certificatesModule, wasm, withBlock } from "./module.js";

/** URL escapes; JSON's, however many times it was encoded; a backslash ending a line; XML's references. */
const ESCAPE = /%(?:25){0,3}([\da-f]{2})|\\{1,8}(?:u([\da-f]{4})|([nrt\r\n])|(\/))|&#(x[\da-f]{1,4}|\d{1,4});/gi;
/** What mail programs and web pages make of a space, and a byte-order mark from joining files. */
const ODD_SPACE = /[\v\f\u0085\u00a0\u2000-\u200b\u2028\u2029\u202f\u3000\ufeff]+/g;

export function removeEscapes(text: string): string {
  const replace = (
    _: string,
    percent?: string,
    json?: string,
    space?: string,
    slash?: string,
    xml?: string,
  ): string => {
    if (space !== undefined) return " ";
    return slash ?? String.fromCharCode(xml === undefined ? Number(`0x${percent ?? json}`) : Number(`0${xml}`));
  };
  // In slices, each ending before an escape: one replace with millions of matches exhausts the JavaScript heap.
  let plain = "";
  for (let start = 0; start < text.length; ) {
    let end = start + 65_536;
    const boundary = /[^\\][%&\\]/.exec(text.slice(end, end + 32));
    end += boundary === null ? 16 : boundary.index + 1;
    plain += text.slice(start, end).replace(ESCAPE, replace).replace(ODD_SPACE, " ");
    start = end;
  }
  return plain;
}

type Use = (data: Pointer, size: number) => void;

/** Decodes one run of base64 and white space for `use`. Returns false if it is not that. */
export function withDecoded(text: string, use: Use): boolean {
  const padding = text.indexOf("=");
  if (padding >= 0 && !/^=\s*(=\s*)?$/.test(text.slice(padding))) return false;
  const digits = padding < 0 ? text : text.slice(0, padding);
  const size = digits.length;
  return withBlock(2 * (size + 3), (data) => {
    const length =
      utf8Encoder().encodeInto(digits, view(certificatesModule, data, size)).read === size
        ? wasm().pem_decode(data, size, data + size + 3)
        : -1;
    if (length >= 0) use(data, length);
    return length >= 0;
  });
}
