// Text is searched as bytes, since only ASCII matters, and so that no string need be as long as the input.

/** A table with a nonzero entry for each byte that matches. */
export function byteSet(pattern: RegExp): Uint8Array {
  return new Uint8Array(256).map((_, byte) => Number(pattern.test(String.fromCharCode(byte))));
}

/** `unescape` puts this in the place of what joins two string literals, such as the `" + "` in `"ab" + "cd"`. */
export const STRING_BREAK = "\x7f";

/** `unescape` puts this white space in the place of a NUL that ends one of a program's strings. */
export const STRING_END = "\v";

export const ALPHANUMERIC: Uint8Array = /* @__PURE__ */ byteSet(/[a-z\d]/i);
export const HEX_DIGIT: Uint8Array = /* @__PURE__ */ byteSet(/[\da-f]/i);
export const DASH: Uint8Array = /* @__PURE__ */ byteSet(/-/);
export const LINE_END: Uint8Array = /* @__PURE__ */ byteSet(/[\r\n]/);
/** A digit of any encoding. A run is digits with nothing between them. */
export const DIGIT: Uint8Array = /* @__PURE__ */ byteSet(/[\w+/-]/);
/** What may part the rows of one value: white space, quoting, comments, string breaks, and all beyond ASCII. */
export const FILLER: Uint8Array = /* @__PURE__ */ byteSet(/[\s>#\x7f-\xff]/);

/** Words are shorter than this, and rows of encoded data are not. */
export const SHORTEST_ROW = 16;

export function has(set: Uint8Array, text: Uint8Array, at: number): boolean {
  return at >= 0 && at < text.length && set[text[at] as number] !== 0;
}

export function is(character: string, text: Uint8Array, at: number): boolean {
  return at >= 0 && at < text.length && text[at] === character.charCodeAt(0);
}

export { startsWith } from "../runtime/bytes.js";

/** The first byte from `at` that is in the set, or the end. Most of a search's time is spent here. */
export function find(set: Uint8Array, text: Uint8Array, at: number): number {
  let next = at;
  for (const last = text.length - 3; next < last; next += 4) {
    const firstTwo = (set[text[next] as number] as number) | (set[text[next + 1] as number] as number);
    if (firstTwo | (set[text[next + 2] as number] as number) | (set[text[next + 3] as number] as number)) break;
  }
  while (next < text.length && set[text[next] as number] === 0) next++;
  return next;
}

/** The first byte from `at` that is not in the set, or `limit`. */
export function skip(set: Uint8Array, text: Uint8Array, at: number, limit = text.length): number {
  let next = at;
  for (const end = Math.min(limit, text.length); next < end && set[text[next] as number] !== 0; ) next++;
  return next;
}

/** Where the bytes of the set that stand just before `at` begin. */
export function skipBack(set: Uint8Array, text: Uint8Array, at: number, limit = 0): number {
  let next = at;
  while (next > limit && has(set, text, next - 1)) next--;
  return next;
}

/** A short stretch as a string, for a regular expression. */
export function excerpt(text: Uint8Array, start: number, end: number): string {
  let characters = "";
  for (let at = Math.max(start, 0); at < end && at < text.length; at++) {
    characters += String.fromCharCode(text[at] as number);
  }
  return characters;
}

/** Each byte's place in any of the strings, or -1. */
export function digitValues(...alphabets: string[]): Int8Array {
  const values = new Int8Array(256).fill(-1);
  for (const alphabet of alphabets) for (let i = 0; i < alphabet.length; i++) values[alphabet.charCodeAt(i)] = i;
  return values;
}

export const HEX_VALUES: Int8Array = /* @__PURE__ */ digitValues("0123456789abcdef", "0123456789ABCDEF");

/** The number that `count` digits from `at` spell, or -1. */
export function numberAt(text: Uint8Array, at: number, count: number, radix: number): number {
  let number = 0;
  for (let next = at; next < at + count; next++) {
    const digit = next < text.length ? (HEX_VALUES[text[next] as number] as number) : -1;
    if (digit < 0 || digit >= radix) return -1;
    number = number * radix + digit;
  }
  return number;
}
