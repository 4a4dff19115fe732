// No format is parsed: any format's escapes are undone anywhere, since none of them can occur within base64.

import { allocate } from "../../runtime/memory/room.js";
import {
  ALPHANUMERIC,
  byteSet,
  excerpt,
  find,
  has,
  is,
  numberAt,
  STRING_BREAK,
  STRING_END,
  skip,
  skipBack,
  startsWith,
} from "../characters.js";
import type { Origins } from "../pieces.js";
import { partGrepPrefixes } from "../rows/grep.js";

const NUL = /* @__PURE__ */ byteSet(/\0/);
// biome-ignore-start lint/suspicious/noControlCharactersInRegex: ESC begins a terminal's colours
const SPECIAL = /* @__PURE__ */ byteSet(/[\x1b#^%\\&<"'`=+]/);
/** What an escape stands for may begin another, as in "%250A" or JSON within JSON. */
const READ_AGAIN = /* @__PURE__ */ byteSet(/[\x1b%\\&<"'`]/);
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: as above
const CLOSING = /* @__PURE__ */ byteSet(/[ /]/);
const QUOTE = /* @__PURE__ */ byteSet(/["'`]/);
const JOINING = /* @__PURE__ */ byteSet(/[\s>+,.&_|\x80-\xff]/);
const LONGEST_BREAK = 400;
const SPACE = 0x20;
const NEWLINE = 0x0a;
const RETURN = 0x0d;
const ESC = 0x1b;
/** Longer than those of UTF-32. */
const SHORTEST_PADDING = 4;

/** How many characters an escape has, and the byte that it stands for, in one number. 0 is no escape. */
type Escape = number;

function toEscape(length: number, code: number): Escape {
  return code < 0 ? 0 : (length << 8) | (code < 0x100 ? code : SPACE);
}

/** JSON, YAML, the shell and source code. */
function backslashed(text: Uint8Array, at: number): Escape {
  const letter = String.fromCharCode(text[at + 1] as number);
  if (letter === "u") return toEscape(6, numberAt(text, at + 2, 4, 16));
  if (letter === "n" || letter === "r") return toEscape(2, letter === "n" ? NEWLINE : RETURN);
  if (startsWith("e[", text, at + 1)) return toEscape(2, ESC);
  // What follows "\x" is left to be read as hex.
  if (letter === "t" || letter === "x") return toEscape(2, SPACE);
  return has(ALPHANUMERIC, text, at + 1) ? 0 : toEscape(2, letter.charCodeAt(0));
}

/** XML and HTML. */
function reference(text: Uint8Array, at: number): Escape {
  const isNumber = is("#", text, at + 1);
  const end = skip(ALPHANUMERIC, text, isNumber ? at + 2 : at + 1, at + 10);
  if (end - at < 3 || !is(";", text, end)) return 0;
  if (!isNumber) {
    const named = startsWith("&amp", text, at) ? "&" : startsWith("&lt", text, at) ? "<" : " ";
    return toEscape(end + 1 - at, (is("q", text, at + 1) ? '"' : named).charCodeAt(0));
  }
  const first = is("x", text, at + 2) || is("X", text, at + 2) ? at + 3 : at + 2;
  return toEscape(end + 1 - at, numberAt(text, first, end - first, first === at + 3 ? 16 : 10));
}

/** "<br>", "<br/>" and "<br />". The ">" is filler, and may itself be escaped. */
function lineBreakTag(text: Uint8Array, at: number): Escape {
  const isBreak = (startsWith("<br", text, at) || startsWith("<BR", text, at)) && !has(ALPHANUMERIC, text, at + 3);
  return isBreak ? toEscape(skip(CLOSING, text, at + 3, at + 5) - at, NEWLINE) : 0;
}

/** Only what mail programs quote in PEM: "=" is too common to be taken for an escape elsewhere. */
function quotedPrintable(text: Uint8Array, at: number): Escape {
  const code = numberAt(text, at + 1, 2, 16);
  const isCapital = (text[at + 2] as number) < "a".charCodeAt(0);
  return code > 0 && isCapital && "\t\n\r =".includes(String.fromCharCode(code)) ? toEscape(3, code) : 0;
}

/** A terminal's colours, as in a CI log. The "32m" of "ESC[32m" would pass for the first digits of the row. */
function colour(text: Uint8Array, at: number): Escape {
  const [sequence] = /^.\[[\d;]*[mK]/.exec(excerpt(text, at, at + 40)) ?? [];
  return sequence ? toEscape(sequence.length, SPACE) : 0;
}

function escapeAt(text: Uint8Array, at: number): Escape {
  if (at + 1 === text.length) return 0;
  if (is("%", text, at)) return toEscape(3, numberAt(text, at + 1, 2, 16));
  if (is("\\", text, at)) return backslashed(text, at);
  if (is("&", text, at)) return reference(text, at);
  if (is("<", text, at)) return lineBreakTag(text, at);
  if (is("=", text, at)) return quotedPrintable(text, at);
  // ESC as rsyslog and `cat -v` write it.
  if (startsWith("#033[", text, at) || startsWith("^[[", text, at)) return toEscape(is("#", text, at) ? 4 : 2, ESC);
  return is("\x1b", text, at) ? colour(text, at) : 0;
}

/**
 * Removes the NULs of UTF-16 and UTF-32. Unlike trusting a byte-order mark, that also reads files of different encodings
 * that were joined. Any other NUL ends a string of C. Returns the size of the `text` that it makes.
 */
function removeNuls(bytes: Uint8Array, text: Uint8Array, origins?: Uint32Array): number {
  let size = find(NUL, bytes, 0);
  for (let at = size, sinceNul = size + 2; at < bytes.length; ) {
    const end = skip(NUL, bytes, at);
    const alternates = sinceNul === 1 || (end + 1 < bytes.length && bytes[end + 1] === 0);
    origins?.fill(at, size, size + 2);
    // In UTF-16, the NUL that ends a string makes three in a row among single ones.
    const endsWideString = end - at === 3 && bytes[at - 2] === 0 && bytes[at - 3] !== 0;
    // Padding, as after a member of a tar file: no value goes on across it.
    const isPadding = end - at >= SHORTEST_PADDING;
    if (isPadding) text[size++] = ";".charCodeAt(0);
    if (isPadding || !alternates || endsWideString) text[size++] = isPadding ? NEWLINE : STRING_END.charCodeAt(0);
    for (at = end; at < bytes.length && bytes[at] !== 0; at++) {
      if (origins !== undefined) origins[size] = at;
      text[size++] = bytes[at] as number;
    }
    sinceNul = at - end;
  }
  return size;
}

/** Works in place. Each of the `origins` moves along with its byte. Returns the size of the result. */
function removeEscapes(text: Uint8Array, origins?: Uint32Array): number {
  let size = 0;
  // A form's encoding writes a space as "+", which a PEM block's BEGIN line shows.
  let plusIsSpace = false;
  for (let at = 0; at < text.length; ) {
    const special = find(SPECIAL, text, at);
    origins?.copyWithin(size, at, special + 1);
    while (at < special) text[size++] = text[at++] as number;
    if (at === text.length) break;
    const byte = text[at] as number;
    const found = QUOTE[byte] ? 0 : escapeAt(text, at);
    if (found > 0) {
      at += found >> 8;
      if (READ_AGAIN[found & 0xff] === 0) text[size++] = found;
      else text[--at] = found;
      continue;
    }
    text[size++] = byte;
    at++;
    if (QUOTE[byte]) {
      const closing = skipBack(JOINING, text, size - 1, size - LONGEST_BREAK) - 1;
      if (!has(QUOTE, text, closing)) continue;
      text[closing] = STRING_BREAK.charCodeAt(0);
      size = closing + 1;
    } else if (is("+", text, size - 1) && (plusIsSpace || startsWith("-BEGIN", text, size - 7))) {
      plusIsSpace = !startsWith("-END", text, size - 5);
      text[size - 1] = SPACE;
    }
  }
  return size;
}

function plainText(bytes: Uint8Array, origins?: Uint32Array): Uint8Array {
  const text = allocate(bytes.length);
  text.set(bytes);
  return text.subarray(0, removeEscapes(text.subarray(0, removeNuls(bytes, text, origins)), origins));
}

/** Turns the bytes between elements into text with no escapes and no NULs, joins its string literals, and parts grep's prefixes. */
export function unescapeText(escaped: Uint8Array): { bytes: Uint8Array; origins: Origins | undefined } {
  const bytes = plainText(escaped);
  partGrepPrefixes(bytes);
  const origins = (): Uint32Array => {
    const offsets = new Uint32Array(escaped.length);
    for (let at = 0; at < offsets.length; at++) offsets[at] = at;
    return offsets.subarray(0, plainText(escaped, offsets).length);
  };
  return { bytes, origins: bytes.length < escaped.length ? origins : undefined };
}
