// Decodes any other stretch of digits. Where its data begins among the words in front is not known, so every
// alignment is tried.
import { allocate } from "../../runtime/memory/pool.js";
import { DIGIT, FILLER, find, has, is, SHORTEST_ROW, skipBack } from "../characters.js";
import type { Alphabet } from "../encodings/alphabet.js";
import { ALPHABETS } from "../encodings/index.js";
import { type Origins, type Span, type Value, value } from "../pieces.js";
import { hasCandidate } from "./carve.js";
import { decodeRows, type NextRow, skipFiller } from "./rows.js";
import { findText } from "./strings.js";

/** In every encoding most digits are capitals and figures, and in words most are small letters. Each adds to a score. */
const WEIGHTS = /* @__PURE__ */ new Int8Array(256).map((_, byte) => {
  const character = String.fromCharCode(byte);
  return /[A-Z\d+/]/.test(character) ? 3 : /[a-z]/.test(character) ? -1 : DIGIT[byte] || FILLER[byte] ? 0 : -128;
});
/** The score of 11 capitals. */
const DENSE = 32;
const NOT_DIGIT = /* @__PURE__ */ DIGIT.map((isDigit) => 1 - isDigit);
/** Fewer bytes hold no pair of dates, and only their start can mean something. */
const SHORTEST_BURIED = 30;

/** The digits are joined already. */
const noNextRow: NextRow = (rowEnd) => rowEnd;

interface Stretch extends Span {
  isOneRun: boolean;
  /** Where each digit stands, once a finding has asked. */
  offsets?: Uint32Array;
}

/** The first place from `from` where the score shows digits and not words, or the end. */
function findDense(text: Uint8Array, from: number): number {
  for (let at = from, score = 0; at < text.length; at++) {
    score += WEIGHTS[text[at] as number] as number;
    // This keeps it from falling below 0, with no branch.
    score &= ~(score >> 31);
    if (score > DENSE) return at;
  }
  return text.length;
}

/** All the digits that only filler parts from the one at `at`. */
function stretchAround(text: Uint8Array, at: number, floor: number): Stretch {
  let start = at;
  let end = at;
  for (let before = at; ; ) {
    start = skipBack(DIGIT, text, before, floor);
    before = skipBack(FILLER, text, start, floor);
    if (before > floor && skipFiller(text, before - 1) === start && is("=", text, before - 1)) before--;
    if (before <= floor || !has(DIGIT, text, before - 1)) break;
  }
  let rows = 0;
  for (let row = start; has(DIGIT, text, row); row = skipFiller(text, end), rows++) end = find(NOT_DIGIT, text, row);
  return { start, end, isOneRun: rows === 1 };
}

function digitsIn(text: Uint8Array, { start, end, isOneRun }: Stretch): Uint8Array {
  if (isOneRun) return text.subarray(start, end);
  const digits = allocate(end - start);
  let count = 0;
  for (let at = start; at < end; at++) {
    digits[count] = text[at] as number;
    count += DIGIT[text[at] as number] as number;
  }
  return digits.subarray(0, count);
}

/** The long runs of one alphabet. Looking back from every so many digits skips most of them. */
function* runsOf(digits: Uint8Array, { values, shortest }: Alphabet): Generator<Span, void> {
  for (let end = shortest; end <= digits.length; ) {
    let start = end;
    while (start > 0 && (values[digits[start - 1] as number] as number) >= 0) start--;
    if (end - start < shortest) {
      end = start + shortest;
      continue;
    }
    while (end < digits.length && (values[digits[end] as number] as number) >= 0) end++;
    yield { start, end };
    end += shortest + 1;
  }
}

/** For bytes that begin with the stretch's digit `first`: each one's first digit that holds no bit of the byte before. */
function digitOrigins(text: Uint8Array, stretch: Stretch, first: number, bits: number, size: number): Origins {
  return () => {
    // A stretch may have thousands of runs of hex, so its digits are listed once.
    if (stretch.offsets === undefined) {
      stretch.offsets = new Uint32Array(stretch.end - stretch.start);
      for (let at = stretch.start, digit = 0; at < stretch.end; at++)
        if (has(DIGIT, text, at)) stretch.offsets[digit++] = at;
    }
    const { offsets } = stretch;
    return new Uint32Array(size).map((_, byte) => offsets[first + Math.ceil((8 * byte) / bits)] as number);
  };
}

function* alignmentsOf(
  text: Uint8Array,
  stretch: Stretch,
  digits: Uint8Array,
  alphabet: Alphabet,
): Generator<Value, void> {
  const { bits } = alphabet;
  for (const { start, end } of runsOf(digits, alphabet)) {
    for (let first = start; first === start || ((first - start) * bits) % 8 > 0; first++) {
      const bytes = allocate(((end - first) * bits) >>> 3);
      decodeRows(digits, first, alphabet, noNextRow, bytes);
      const isShort = bytes.length < SHORTEST_BURIED;
      // "GET /api/v1/users/8812 200" decodes to noise in which the later stages would look at nothing.
      if (isShort && !hasCandidate(bytes) && findText(bytes, 0) < 0) break;
      yield value(stretch.start, stretch.end, bytes, "guess", digitOrigins(text, stretch, first, bits, bytes.length));
      if (isShort) break;
    }
  }
}

export function* guesses(text: Uint8Array): Generator<Value, void> {
  for (let floor = 0, at = findDense(text, 0); at < text.length; at = findDense(text, floor)) {
    const stretch = stretchAround(text, at, floor);
    floor = stretch.end;
    if (stretch.end - stretch.start < SHORTEST_ROW) continue;
    const digits = digitsIn(text, stretch);
    for (const alphabet of ALPHABETS)
      if (digits.length >= alphabet.shortest) yield* alignmentsOf(text, stretch, digits, alphabet);
  }
}
