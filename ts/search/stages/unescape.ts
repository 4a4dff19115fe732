// No format is parsed: any format's escapes are undone anywhere, since none of them can occur within base64.
import { allocate } from "../../runtime/memory/pool.js";
import { ALPHANUMERIC, byteSet, find, has, is, JOINT, numberAt, skip, skipBack, startsWith } from "../characters.js";

const NUL = /* @__PURE__ */ byteSet(/\0/);
const SPECIAL = /* @__PURE__ */ byteSet(/[%\\&<=+"'`]/);
/** What an escape stands for may begin another, as in "%250A" or JSON within JSON. */
const READ_AGAIN = /* @__PURE__ */ byteSet(/[%\\&<"'`]/);
const CLOSING = /* @__PURE__ */ byteSet(/[ /]/);
const QUOTE = /* @__PURE__ */ byteSet(/["'`]/);
const JOINING = /* @__PURE__ */ byteSet(/[\s>+,.&_|\x80-\xff]/);
const LONGEST_JOINT = 400;
const SPACE = 0x20;
const NEWLINE = 0x0a;

/** How many characters an escape has, and the byte that it stands for, in one number. 0 is no escape. */
type Escape = number;

function toEscape(length: number, code: number): Escape {
  return code < 0 ? 0 : (length << 8) | (code < 0x100 ? code : SPACE);
}

/** JSON, YAML, the shell and source code. */
function backslashed(text: Uint8Array, at: number): Escape {
  const letter = String.fromCharCode(text[at + 1] as number);
  if (letter === "u") return toEscape(6, numberAt(text, at + 2, 4, 16));
  if (letter === "n" || letter === "r") return toEscape(2, letter === "n" ? NEWLINE : 0x0d);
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
  return code > 0 && (text[at + 2] as number) < 0x60 && "\t\n\r =".includes(String.fromCharCode(code))
    ? toEscape(3, code)
    : 0;
}

function escapeAt(text: Uint8Array, at: number): Escape {
  if (at + 1 === text.length) return 0;
  if (is("%", text, at)) return toEscape(3, numberAt(text, at + 1, 2, 16));
  if (is("\\", text, at)) return backslashed(text, at);
  if (is("&", text, at)) return reference(text, at);
  if (is("<", text, at)) return lineBreakTag(text, at);
  return is("=", text, at) ? quotedPrintable(text, at) : 0;
}

/**
 * A copy with no NULs. That reads UTF-16 and UTF-32, and unlike trusting a byte-order mark it also reads
 * files of different encodings that were joined. Other NULs part words.
 */
function withoutNuls(bytes: Uint8Array): Uint8Array {
  const text = allocate(bytes.length);
  text.set(bytes);
  let size = find(NUL, text, 0);
  for (let at = size, sinceNul = size + 2; at < text.length; ) {
    const end = skip(NUL, text, at);
    const alternates = sinceNul === 1 || (end + 1 < text.length && text[end + 1] === 0);
    // Padding, as after a member of a tar file: no value goes on across it.
    if (end - at > 3) text[size++] = ";".charCodeAt(0);
    if (end - at > 3 || !alternates) text[size++] = NEWLINE;
    for (at = end; at < text.length && text[at] !== 0; at++) text[size++] = text[at] as number;
    sinceNul = at - end;
  }
  return size === text.length ? text : text.subarray(0, size);
}

/** Turns the bytes between elements into text with no escapes and no NULs, and joins its string literals. */
export function unescapeText(bytes: Uint8Array): Uint8Array {
  const text = withoutNuls(bytes);
  let size = find(SPECIAL, text, 0);
  // A form's encoding writes a space as "+", which a PEM block's BEGIN line shows.
  let plusIsSpace = false;
  for (let at = size; at < text.length; ) {
    const byte = text[at] as number;
    if (SPECIAL[byte] === 0) {
      text[size++] = byte;
      at++;
      continue;
    }
    const found = QUOTE[byte] ? 0 : escapeAt(text, at);
    if (found > 0) {
      at += found >> 8;
      if (READ_AGAIN[found & 0xff]) text[--at] = found;
      else text[size++] = found;
      continue;
    }
    text[size++] = byte;
    at++;
    if (QUOTE[byte]) {
      const joint = skipBack(JOINING, text, size - 1, size - LONGEST_JOINT) - 1;
      if (!has(QUOTE, text, joint)) continue;
      text[joint] = JOINT.charCodeAt(0);
      size = joint + 1;
    } else if (is("+", text, size - 1) && (plusIsSpace || startsWith("-BEGIN", text, size - 7))) {
      plusIsSpace = !startsWith("-END", text, size - 5);
      text[size - 1] = SPACE;
    }
  }
  return size === text.length ? text : text.subarray(0, size);
}
