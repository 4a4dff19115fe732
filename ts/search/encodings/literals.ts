// Bytes as a string literal with octal or \x escapes: NSS's certdata.txt, C, Python's b'…'. Its other characters
// stand for themselves, even "%" and "&", so this must see the text before `unescape` does.
import { byteSet, find, HEX_DIGIT, has, is, LINE_END, numberAt, skip, skipBack } from "../characters.js";
import { NOWHERE, originsFrom, type Value, value } from "../pieces.js";

const BACKSLASH = /* @__PURE__ */ byteSet(/\\/);
const OCTAL_DIGIT = /* @__PURE__ */ byteSet(/[0-7]/);
const QUOTE = /* @__PURE__ */ byteSet(/["']/);
const WITHIN_LITERAL = /* @__PURE__ */ byteSet(/[^"'\r\n]/);
const SEPARATOR = /* @__PURE__ */ byteSet(/[\s,:]/);
/** What stands between two literals of one string, with Python's prefix. */
const JOINING = /* @__PURE__ */ byteSet(/[\s+,.&_|\\b]/);
/** The letters that stand for the bytes from 7. */
const NAMED = "abtnvfr";
const LONGEST_BREAK = 400;
const LONGEST_OPENING = 64;
/** Text has a few such escapes too, for colours and accents. */
const FEWEST_ESCAPES = 16;

/** Where a literal begins, and the quote that ends it. NSS has no quotes. */
type Opening = { start: number; quote: number | undefined };
type Literal = { end: number; size: number; escapes: number };

/** How many characters the numeric escape has whose backslash is at `at`; 0 if there is none. */
function lengthOfEscape(text: Uint8Array, at: number): number {
  const isHex = is("x", text, at + 1);
  const first = isHex ? at + 2 : at + 1;
  const end = skip(isHex ? HEX_DIGIT : OCTAL_DIGIT, text, first, at + 4);
  return end > first ? end - at : 0;
}

/** The opening of the literal around the escape at `at`. */
function openingOf(text: Uint8Array, at: number, floor: number): Opening {
  const opening = skipBack(WITHIN_LITERAL, text, at, Math.max(floor, at - LONGEST_OPENING)) - 1;
  const isQuoted = opening >= floor && has(QUOTE, text, opening);
  const start = isQuoted ? opening + 1 : Math.max(floor, is("0", text, at - 1) ? at - 1 : at);
  if (!is("\\", text, at + 1)) return { start, quote: isQuoted ? text[opening] : undefined };
  // Escaped twice, it stands in a JSON string. It keeps its own quote, to be decoded in the next layer.
  return { start: isQuoted && is("'", text, opening) ? opening : start, quote: '"'.charCodeAt(0) };
}

function readLiteral(text: Uint8Array, { start, quote }: Opening, out: Uint8Array, origins?: Uint32Array): Literal {
  // As in "\x30 \x82", where the spaces are no bytes. DER never begins so.
  const afterFirst = start + lengthOfEscape(text, start);
  const isList = is("\\", text, start) && has(SEPARATOR, text, afterFirst);
  let at = start;
  let size = 0;
  let escapes = 0;
  while (at < text.length) {
    if (origins !== undefined) origins[size] = at;
    const length = is("\\", text, at) ? lengthOfEscape(text, at) : 0;
    if (length > 0) {
      const isHex = is("x", text, at + 1);
      out[size++] = isHex ? numberAt(text, at + 2, length - 2, 16) : numberAt(text, at + 1, length - 1, 8);
      escapes++;
      at += length;
    } else if (is("\\", text, at) && has(LINE_END, text, at + 1)) {
      at = skip(isList ? SEPARATOR : LINE_END, text, at + 1);
    } else if (is("\\", text, at) && at + 1 < text.length && !is("u", text, at + 1)) {
      const named = NAMED.indexOf(String.fromCharCode(text[at + 1] as number));
      out[size++] = named >= 0 ? 7 + named : (text[at + 1] as number);
      if (is("\\", text, at + 1) && lengthOfEscape(text, at + 1) > 0) escapes++;
      at += 2;
    } else if (text[at] === quote) {
      const next = skip(JOINING, text, at + 1, at + LONGEST_BREAK);
      if (!has(QUOTE, text, next)) break;
      quote = text[next];
      at = next + 1;
    } else if (has(isList ? SEPARATOR : LINE_END, text, at)) {
      const next = skip(SEPARATOR, text, at, at + LONGEST_BREAK);
      if (!is("\\", text, next) && text[next] !== quote) break;
      at = next;
    } else out[size++] = text[at++] as number;
  }
  return { end: at, size, escapes };
}

export function* byteLiterals(text: Uint8Array): Generator<Value, void> {
  let out: Uint8Array | undefined;
  for (let floor = 0, at = find(BACKSLASH, text, 0); at < text.length; ) {
    const last = skip(BACKSLASH, text, at) - 1;
    if (lengthOfEscape(text, last) > 2) {
      const opening = openingOf(text, at, floor);
      out ??= new Uint8Array(text.length);
      const { end, size, escapes } = readLiteral(text, opening, out);
      const origins = originsFrom(size, (offsets) => readLiteral(text, opening, NOWHERE, offsets));
      if (escapes >= FEWEST_ESCAPES) yield value(opening.start, end, out.slice(0, size), "alone", origins);
      floor = end + 1;
    }
    at = find(BACKSLASH, text, Math.max(floor, last + 1));
  }
}
