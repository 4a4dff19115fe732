// Lists of bytes as numbers: "48,130,3", "0x30, 0x82, 0x3", "48, (byte) 0x82", "48, -126" or "30-82-03".

import { allocate } from "../../runtime/memory/room.js";
import { ALPHANUMERIC, byteSet, find, HEX_DIGIT, has, is, numberAt, skip, startsWith } from "../characters.js";
import { NOWHERE, originsFrom, type Value, value } from "../pieces.js";

const DECIMAL_DIGIT = /* @__PURE__ */ byteSet(/\d/);
const SEPARATOR = /* @__PURE__ */ byteSet(/[\s,;:.()[\]<>#&$"'_\x7f-\xff-]/);
const BEFORE_CAST = /* @__PURE__ */ byteSet(/[([<.]/);
const AFTER_CAST = /* @__PURE__ */ byteSet(/[()\]>]/);
const LONGEST_CAST = 12;
const MOST_CASTS = 3;
/** Of numbers with several digits. Single digits may be narrow rows of some other encoding. */
const SHORTEST_LIST = 16;
/** Two digits each, and a separator between. */
const FEWEST_CHARACTERS = 3 * SHORTEST_LIST - 1;
const WITHIN_LIST = /* @__PURE__ */ SEPARATOR.map((isSeparator, byte) => isSeparator | (ALPHANUMERIC[byte] as number));

/** It has no bytes if it is too short. */
type List = { end: number; bytes?: Uint8Array };

/** The number after "0x" or Basic's "&H", whatever suffix it has; or -1. Java's may be sign-extended. */
function prefixed(text: Uint8Array, start: number, end: number): number {
  const isC = is("0", text, start) && (is("x", text, start + 1) || is("X", text, start + 1));
  if (!isC && !startsWith("&H", text, start - 1)) return -1;
  const first = isC ? start + 2 : start + 1;
  const count = skip(HEX_DIGIT, text, first, end) - first;
  const number = count > 0 && count <= 8 ? numberAt(text, first, count, 16) : -1;
  if (number >= 0xffffff80) return number & 0xff;
  if (number > 0xff || number < 0) return -1;
  return is("-", text, start - 1) && !has(ALPHANUMERIC, text, start - 2) ? -number & 0xff : number;
}

/** Keeps each number both ways, since only the whole list shows whether "30" is hex. */
function readList(
  text: Uint8Array,
  start: number,
  asHex: Uint8Array,
  asDecimal: Uint8Array,
  origins?: Uint32Array,
): List {
  let count = 0;
  let long = 0;
  let hexVotes = 0;
  let end = start;
  for (let word = start, casts = 0; casts <= MOST_CASTS && has(ALPHANUMERIC, text, word); ) {
    const wordEnd = skip(ALPHANUMERIC, text, word, word + LONGEST_CAST + 1);
    const length = wordEnd - word;
    const certain = prefixed(text, word, wordEnd);
    const hex = certain < 0 && length <= 2 ? numberAt(text, word, length, 16) : certain;
    const decimal = certain < 0 && length <= 3 ? numberAt(text, word, length, 10) : certain;
    // As in {"0":48,"1":130}, which JSON.stringify makes of a Uint8Array.
    const isKey = startsWith('":', text, wordEnd) && has(DECIMAL_DIGIT, text, word);
    if (!isKey && (hex >= 0 || (decimal >= 0 && decimal <= 0xff))) {
      const isNegative = certain < 0 && is("-", text, word - 1) && !has(ALPHANUMERIC, text, word - 2);
      if (origins !== undefined) origins[count] = word;
      asHex[count] = hex;
      asDecimal[count++] = isNegative ? -decimal : decimal;
      hexVotes += Number(decimal < 0) - Number(hex < 0);
      long += Number(length > 1);
      casts = 0;
      end = wordEnd;
    } else if (
      length <= LONGEST_CAST &&
      (isKey || has(BEFORE_CAST, text, word - 1) || has(AFTER_CAST, text, wordEnd))
    ) {
      casts++;
    } else break;
    word = skip(SEPARATOR, text, wordEnd);
  }
  return long < SHORTEST_LIST ? { end } : { end, bytes: (hexVotes > 0 ? asHex : asDecimal).slice(0, count) };
}

export function* numberLists(text: Uint8Array): Generator<Value, void> {
  let room: [Uint8Array, Uint8Array] | undefined;
  for (let at = find(DECIMAL_DIGIT, text, 0); at < text.length; ) {
    const start = startsWith("&H", text, at - 2) ? at - 1 : at;
    // In a log, "2026" is no byte, and a character such as "/" ends most lists long before they have enough numbers.
    const isNoByte =
      has(ALPHANUMERIC, text, start - 1) || (start === at && skip(DECIMAL_DIGIT, text, at, at + 4) === at + 4);
    let end = isNoByte ? at : skip(WITHIN_LIST, text, start, start + FEWEST_CHARACTERS);
    if (end === start + FEWEST_CHARACTERS) {
      room ??= [allocate((text.length >> 1) + 1), allocate((text.length >> 1) + 1)];
      const list = readList(text, start, ...room);
      const fill = (offsets: Uint32Array): unknown => readList(text, start, NOWHERE, NOWHERE, offsets);
      if (list.bytes) yield value(start, list.end, list.bytes, "alone", originsFrom(list.bytes.length, fill));
      end = list.end;
    }
    at = find(DECIMAL_DIGIT, text, skip(ALPHANUMERIC, text, Math.max(end, at)));
  }
}
