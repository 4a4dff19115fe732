// Decodes any other stretch of digits. Where its data begins among the words in front is not known, so every
// alignment is tried.
import { allocate } from "../../runtime/memory/pool.js";
import { PLUS_LOST } from "../../x509/errors.js";
import { DIGIT, FILLER, find, has, is, SHORTEST_ROW, skipBack, startsWith } from "../characters.js";
import { densities, findDense } from "../density.js";
import type { Alphabet } from "../encodings/alphabet.js";
import { ALPHABETS } from "../encodings/index.js";
import { type Span, type Value, value } from "../pieces.js";
import { decodeRows, hasLostPlus, skipFiller } from "./rows.js";

/** Whatever is neither a digit nor filler ends a stretch. */
const WEIGHTS = /* @__PURE__ */ densities(/[\s>#_\x7f-\xff-]/, /[a-z]/, -128);
const NOT_DIGIT = /* @__PURE__ */ DIGIT.map((isDigit) => 1 - isDigit);
/** Fewer bytes hold no pair of dates, and only their start can mean something. */
const SHORTEST_BURIED = 30;

interface Stretch extends Span {
  isOneRun: boolean;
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

function* alignmentsOf(digits: Uint8Array, alphabet: Alphabet): Generator<Value, void> {
  for (const { start, end } of runsOf(digits, alphabet)) {
    for (let skipped = 0; skipped === 0 || (skipped * alphabet.bits) % 8 > 0; skipped++) {
      const bytes = allocate(((end - start - skipped) * alphabet.bits) >>> 3);
      decodeRows(digits, start + skipped, alphabet, Number, bytes);
      yield value(start + skipped, end, bytes, "guess");
      if (bytes.length < SHORTEST_BURIED) break;
    }
  }
}

export function* guesses(text: Uint8Array): Generator<Value, void> {
  for (let floor = 0, at = findDense(WEIGHTS, text, 0); at < text.length; at = findDense(WEIGHTS, text, floor)) {
    const stretch = stretchAround(text, at, floor);
    const { start, end } = stretch;
    floor = end;
    if (end - start < SHORTEST_ROW) continue;
    const digits = digitsIn(text, stretch);
    const scale = (end - start) / digits.length;
    // A "+" that is lost within the head hides it, and only the dates are left to show the damage.
    const blame = (): string | undefined =>
      startsWith("MI", text, start) && hasLostPlus(text, start, end) ? PLUS_LOST : undefined;
    for (const alphabet of ALPHABETS) {
      for (const guess of alignmentsOf(digits, alphabet)) {
        yield {
          type: "value",
          start: start + guess.start * scale,
          end: start + guess.end * scale,
          bytes: guess.bytes,
          setting: "guess",
          blame,
        };
      }
    }
  }
}
