// Finds the rows of a value that has a frame around each, such as a log's prefix or a diff's "+", whatever its digits hold.
// With no DER head to give its size, such a value ends with its first row that is not full.

import { BEGIN } from "../../x509/pem.js";
import { byteSet, DIGIT, excerpt, FILLER, has, is, SHORTEST_ROW, skip, skipBack, startsWith } from "../characters.js";
import { base64 } from "../encodings/base64.js";
import type { Span } from "../pieces.js";
import { isDense, runsOf } from "./density.js";
import { decodeRows, LONGEST_FRAME, type NextRow, possibleFrames, WIDEST_FRAMED_ROW } from "./rows.js";
import { SCRATCH } from "./scratch.js";

/** The digits that also mark the lines of a diff or a comment. */
const SIGN = /* @__PURE__ */ byteSet(/[+/-]/);
const MOST_SIGNS = 3;
const WORDS = /* @__PURE__ */ DIGIT.map((isDigit, byte) => isDigit | (FILLER[byte] as number));
const FEWEST_ROWS = 3;
/** Two runs of one width may be a hash and a row, unless they are wider than this. */
const WIDEST_HASH = 128;
/** A row that begins as the first does, with "LS0tLS1C" say, is a value of its own, or a name in the frame. */
const OPENING_DIGITS = 8;
/** "---" in base64. */
const DASHES = "LS0t";

function widthOf({ start, end }: Span): number {
  return end - start;
}

function runAt(text: Uint8Array, start: number): Span {
  return { start, end: skip(DIGIT, text, start, start + WIDEST_FRAMED_ROW + 1) };
}

function runAfter(text: Uint8Array, { end }: Span): Span {
  return runAt(text, skip(FILLER, text, end));
}

function runBefore(text: Uint8Array, { start }: Span): Span {
  const end = skipBack(FILLER, text, start);
  return { start: skipBack(DIGIT, text, end, end - WIDEST_FRAMED_ROW), end };
}

function isRow(text: Uint8Array, run: Span, width: number): boolean {
  return widthOf(run) >= width && isDense(text, run);
}

function hasFullRows(rows: Span[], count: number): boolean {
  return rows.length >= count && widthOf(rows[count - 1] as Span) === widthOf(rows[0] as Span);
}

function rowsFrom(text: Uint8Array, first: Span, nextRun: (row: Span) => Span | undefined): Span[] {
  const opening = widthOf(first) >= OPENING_DIGITS && excerpt(text, first.start, first.start + OPENING_DIGITS);
  const rows = [first];
  for (let row: Span | undefined = first; widthOf(row) === widthOf(first) && !is("=", text, row.end); rows.push(row)) {
    row = nextRun(row);
    if (row === undefined || widthOf(row) === 0 || widthOf(row) > widthOf(first)) break;
    if (opening && startsWith(opening, text, row.start)) break;
  }
  return rows;
}

/** What stands between two rows, without its figures, if it is only words. Those could be rows too, of other widths. */
function wordsBetween(text: Uint8Array, start: number, end: number): string | undefined {
  return skip(WORDS, text, start, end) === end ? excerpt(text, start, end).replace(/[\d\s]/g, "") : undefined;
}

function rowsInFrame(text: Uint8Array, first: Span): Span[] {
  const [frame] = possibleFrames(text, first.start);
  if (frame === undefined) return [];
  const words = wordsBetween(text, first.end, frame(first.end));
  const rows = rowsFrom(text, first, ({ end }) => {
    const run = runAt(text, frame(end));
    // A row with another straight after it belongs to a value that has no frame.
    if (isRow(text, runAfter(text, run), widthOf(first))) return undefined;
    return words === undefined || words === wordsBetween(text, end, run.start) ? run : undefined;
  });
  return hasFullRows(rows, words === undefined && widthOf(first) > WIDEST_HASH ? 2 : FEWEST_ROWS) ? rows : [];
}

/** Rows that all begin with the first one's sign. Plain base64 may have a few of those in a row, but then others follow. */
function rowsBehindSign(text: Uint8Array, first: Span): Span[] {
  const rows = rowsFrom(text, first, (row) => {
    const run = runAfter(text, row);
    return text[run.start] === text[first.start] ? run : undefined;
  });
  const last = rows.at(-1) as Span;
  const following = runAfter(text, last);
  const goesOn = widthOf(last) === widthOf(first) && isRow(text, following, widthOf(first));
  return hasFullRows(rows, FEWEST_ROWS) && (!goesOn || has(SIGN, text, following.start)) ? rows : [];
}

function withoutSigns(text: Uint8Array, rows: Span[]): Span[] {
  const first = (rows[0] as Span).start;
  let signs = excerpt(text, first, skip(SIGN, text, first, first + MOST_SIGNS));
  // The last row may be a word of the text that follows.
  const others = rows.slice(1, Math.max(rows.length - 1, FEWEST_ROWS));
  while (!others.every(({ start }) => startsWith(signs, text, start))) signs = signs.slice(0, -1);
  return rows.map(({ start, end }) => ({ start: Math.min(start + signs.length, end), end }));
}

/** Rows as narrow as words could have any of several frames. The right one spells out a BEGIN line. */
function narrowRows(text: Uint8Array, first: Span): Span[] {
  const opening = SCRATCH.subarray(0, BEGIN.length);
  for (const frame of possibleFrames(text, first.start)) {
    const { size } = decodeRows(text, first.start, base64, frame, opening);
    if (startsWith(BEGIN, opening.subarray(0, size), 0))
      return rowsFrom(text, first, ({ end }) => runAt(text, frame(end)));
  }
  return [];
}

/** The runs that may be a first row: all long ones, and then the narrow ones that begin as base64 of PEM does. */
function* firstRows(text: Uint8Array): Generator<Span, void> {
  yield* runsOf(text, base64);
  for (let at = text.indexOf(DASHES.charCodeAt(0)); at >= 0; at = text.indexOf(DASHES.charCodeAt(0), at + 1)) {
    const run = startsWith(DASHES, text, at) && !has(DIGIT, text, at - 1) ? runAt(text, at) : undefined;
    if (run !== undefined && widthOf(run) < SHORTEST_ROW) yield run;
  }
}

function rowsOfValue(text: Uint8Array, first: Span): Span[] {
  const width = widthOf(first);
  if (width < SHORTEST_ROW) return narrowRows(text, first);
  if (width > WIDEST_FRAMED_ROW || !isDense(text, first)) return [];
  const before = runBefore(text, first);
  if (!isRow(text, runAfter(text, first), width)) return isRow(text, before, width) ? [] : rowsInFrame(text, first);
  return has(SIGN, text, first.start) && widthOf(before) !== width ? rowsBehindSign(text, first) : [];
}

/** The rows of each framed value, and the text without them. What stands in the frames is all still there. */
export function takeFramed(text: Uint8Array): { values: Span[][]; rest: Uint8Array } {
  const values: Span[][] = [];
  let rest = text;
  for (const run of firstRows(text)) {
    const isTaken = is(";", rest, run.end - 1);
    const rows = isTaken ? [] : rowsOfValue(rest, run);
    if (rows.length === 0) continue;
    if (rest === text) rest = text.slice();
    for (const { start, end } of rows) rest.fill(";".charCodeAt(0), start, end);
    values.push(withoutSigns(text, rows));
  }
  return { values, rest };
}

/** Whether the frame leads to the row at `start` from a full one, as when a keystore's certificate happens to begin a row. */
export function followsFramedRow(text: Uint8Array, start: number, frame: NextRow, floor: number): boolean {
  const width = widthOf(runAt(text, skipBack(SIGN, text, start, start - MOST_SIGNS)));
  const from = Math.max(floor, start - LONGEST_FRAME - width);
  const earlier = [...runsOf(text.subarray(from, start), base64)];
  return earlier.some((run) => widthOf(run) === width && frame(from + run.end) === start);
}
