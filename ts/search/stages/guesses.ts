// Decodes any other stretch of digits. Its data may begin anywhere among the words in front, so every alignment is tried.
import { allocate } from "../../runtime/memory/room.js";
import { DIGIT, FILLER, has, is, SHORTEST_ROW, skip, skipBack } from "../characters.js";
import type { Alphabet } from "../encodings/alphabet.js";
import { ALPHABETS } from "../encodings/index.js";
import { type Origins, type Span, type Value, value } from "../pieces.js";
import { findDense, runsOf } from "../rows/density.js";
import { takeFramed } from "../rows/framed.js";
import { decodeRows, type NextRow, skipFiller } from "../rows/rows.js";
import { hasCandidate } from "./carve.js";
import { findText } from "./strings.js";
import { lostKeystoreIn } from "./traces.js";

/** Fewer digits hold no pair of dates, and only their start can mean something. */
const SHORTEST_BURIED = 40;
/**
 * A value that was cut off after its BEGIN line has few digits too, and must still be decoded. Dashes in base64 are "LS0t",
 * so a short stretch with an "L" may be one, even with a word in front as in "- LS0tLS1CRUdJTi".
 */
const LETTER_L = 0x4c;
const BEGIN_LINE_WITH_WORDS = 60;

/** The digits are joined already. */
const noNextRow: NextRow = (rowEnd) => rowEnd;

interface Stretch extends Span {
  /** Where its digits are: all over it, or in the rows between its frames. */
  parts: Span[];
  isOneRun: boolean;
  /** Where each digit stands, once a finding has asked. */
  offsets?: Uint32Array;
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
  for (let row = start; has(DIGIT, text, row); row = skipFiller(text, end), rows++) end = skip(DIGIT, text, row);
  return { start, end, parts: [{ start, end }], isOneRun: rows === 1 };
}

function sizeOf(parts: Span[]): number {
  return parts.reduce((size, { start, end }) => size + end - start, 0);
}

function digitsIn(text: Uint8Array, { start, end, parts, isOneRun }: Stretch): Uint8Array {
  if (isOneRun) return text.subarray(start, end);
  const digits = allocate(sizeOf(parts));
  let count = 0;
  for (const part of parts) {
    for (let at = part.start; at < part.end; at++) {
      digits[count] = text[at] as number;
      count += DIGIT[text[at] as number] as number;
    }
  }
  return digits.subarray(0, count);
}

/** For bytes that begin with the stretch's digit `first`: each one's first digit that holds no bit of the byte before. */
function digitOrigins(text: Uint8Array, stretch: Stretch, first: number, bits: number, size: number): Origins {
  return () => {
    // A stretch may have thousands of runs of hex, so its digits are listed once.
    if (stretch.offsets === undefined) {
      stretch.offsets = new Uint32Array(sizeOf(stretch.parts));
      let digit = 0;
      for (const { start, end } of stretch.parts)
        for (let at = start; at < end; at++) if (has(DIGIT, text, at)) stretch.offsets[digit++] = at;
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
  const mayBeBeginLine = digits.length < BEGIN_LINE_WITH_WORDS && digits.includes(LETTER_L);
  for (const { start, end } of runsOf(digits, alphabet)) {
    for (let first = start; first === start || ((first - start) * bits) % 8 > 0; first++) {
      const bytes = allocate(((end - first) * bits) >>> 3);
      decodeRows(digits, first, alphabet, noNextRow, bytes);
      const isShort = end - first < SHORTEST_BURIED && !mayBeBeginLine;
      // A hash, or "GET /api/v1/users/8812 200", decodes to noise in which the later stages would look at nothing.
      const isNoise = findText(bytes, 0) < 0 && !hasCandidate(bytes) && lostKeystoreIn(bytes) === undefined;
      if (!isNoise)
        yield value(stretch.start, stretch.end, bytes, "guess", digitOrigins(text, stretch, first, bits, bytes.length));
      if (isShort) break;
    }
  }
}

function* stretchesIn(text: Uint8Array): Generator<Stretch, void> {
  const { values, rest } = takeFramed(text);
  for (const parts of values)
    yield { start: (parts[0] as Span).start, end: (parts.at(-1) as Span).end, parts, isOneRun: false };
  for (let floor = 0, at = findDense(rest, 0); at < rest.length; at = findDense(rest, floor)) {
    const stretch = stretchAround(rest, at, floor);
    floor = stretch.end;
    if (stretch.end - stretch.start >= SHORTEST_ROW) yield stretch;
  }
}

export function* guesses(text: Uint8Array): Generator<Value, void> {
  for (const stretch of stretchesIn(text)) {
    const digits = digitsIn(text, stretch);
    for (const alphabet of ALPHABETS)
      if (digits.length >= alphabet.shortest) yield* alignmentsOf(text, stretch, digits, alphabet);
  }
}
