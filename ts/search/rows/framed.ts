// Finds the rows of a value that has a frame around each, such as a log's prefix or a diff's "+", whatever its digits hold.
// With no DER head to give its size, such a value ends with its first row that is not full.
import { byteSet, DIGIT, excerpt, FILLER, has, is, SHORTEST_ROW, skip, skipBack, startsWith } from "../characters.js";
import { base64 } from "../encodings/base64.js";
import type { Span } from "../pieces.js";
import { isDense, runsOf } from "./density.js";
import { LONGEST_FRAME, type NextRow, possibleFrames, WIDEST_FRAMED_ROW } from "./rows.js";

/** The digits that also mark the lines of a diff or a comment: "+ROW", "-ROW", "//ROW". */
const SIGN = /* @__PURE__ */ byteSet(/[+/-]/);
const MOST_SIGNS = 3;
const FEWEST_ROWS = 3;
/** "id=HASH key=ROW" may have two runs of one width by chance. Wider than this, two are enough to be rows. */
const WIDEST_HASH = 128;
/** "-----BEGIN" in base64. */
const BEGIN = "LS0tLS1CRUdJT";
/** In "a: LS0tLS1C…" and "b: LS0tLS1C…", this many digits are alike, so they are two values and not two rows. */
const OPENING_DIGITS = 8;
/** In "ROW pod INFO ROW", the words could be short rows too. They are a frame only if they repeat before each row. */
const WORDS = /* @__PURE__ */ byteSet(/[\w\s+/>#\x7f-\xff-]/);
/** It is written over the rows that a value has taken. */
const TAKEN = ";";

function widthOf({ start, end }: Span): number {
  return end - start;
}

function runAt(text: Uint8Array, start: number): Span {
  return { start, end: skip(DIGIT, text, start, start + WIDEST_FRAMED_ROW + 1) };
}

/** Rows of 64, 64 and 20 are a value, and so are 64 and "…==". `rest` is the text without the rows that others have taken. */
function rowsFrom(rest: Uint8Array, first: Span, next: NextRow, most = Number.POSITIVE_INFINITY): Span[] {
  const width = widthOf(first);
  const rows = [first];
  for (let row = first; rows.length < most && widthOf(row) === width && !is("=", rest, row.end); rows.push(row)) {
    row = runAt(rest, next(row.end));
    if (widthOf(row) === 0 || widthOf(row) > width) break;
  }
  return rows;
}

/** In "pod info LS0t", "pod info LS1C", any word could be the next row. The right choice spells out a BEGIN line. */
function narrowRows(text: Uint8Array, rest: Uint8Array, first: Span): Span[] {
  for (const frame of possibleFrames(text, first.start)) {
    const opening = rowsFrom(rest, first, frame, 4).map(({ start, end }) => excerpt(text, start, end));
    if (opening.join("").startsWith(BEGIN)) return rowsFrom(rest, first, frame);
  }
  return [];
}

function isRow(text: Uint8Array, run: Span, width: number): boolean {
  return widthOf(run) >= width && isDense(text, run);
}

function isRowAfter(text: Uint8Array, end: number, width: number): boolean {
  return isRow(text, runAt(text, skip(FILLER, text, end)), width);
}

function ifEnough(rows: Span[], fullRows: number): Span[] {
  const last = rows[fullRows - 1];
  return last && widthOf(last) === widthOf(rows[0] as Span) ? rows : [];
}

/** A diff has "+ROW", "+ROW", "+ROW". Plain base64 may begin three rows so by chance, but then "ROW" follows with no sign. */
function rowsBehindSign(text: Uint8Array, rest: Uint8Array, first: Span): Span[] {
  let isPlain = !has(SIGN, text, first.start);
  const rows = rowsFrom(rest, first, (end) => {
    const row = skip(FILLER, text, end);
    isPlain ||= !has(SIGN, text, row) && isRowAfter(text, end, widthOf(first));
    return !isPlain && text[row] === text[first.start] ? row : end;
  });
  return isPlain ? [] : ifEnough(rows, FEWEST_ROWS);
}

function rowsInFrame(text: Uint8Array, rest: Uint8Array, first: Span): Span[] {
  const [frame] = possibleFrames(text, first.start);
  if (frame === undefined) return [];
  const second = frame(first.end);
  if (startsWith(excerpt(text, first.start, first.start + OPENING_DIGITS), text, second)) return [];
  const frameAfter = (end: number): string => excerpt(text, end, frame(end)).replace(/[\d\s]/g, "");
  const mustRepeat = skip(WORDS, text, first.end, second) === second;
  const rows = rowsFrom(rest, first, (end) => {
    const row = frame(end);
    // After "id: HASH", the lines "key: ROW" and "ROW" are a value of their own, with no frame.
    if (isRowAfter(text, runAt(text, row).end, widthOf(first))) return end;
    return !mustRepeat || frameAfter(end) === frameAfter(first.end) ? row : end;
  });
  return ifEnough(rows, widthOf(first) > WIDEST_HASH && !mustRepeat ? 2 : FEWEST_ROWS);
}

function wideRows(text: Uint8Array, rest: Uint8Array, first: Span): Span[] {
  const width = widthOf(first);
  if (width > WIDEST_FRAMED_ROW || !isDense(text, first)) return [];
  const end = skipBack(FILLER, text, first.start);
  const before = { start: skipBack(DIGIT, text, end, end - WIDEST_FRAMED_ROW), end };
  // The second of the plain lines "ROW" and "ROW" is no first row.
  if (widthOf(before) === width) return [];
  if (isRowAfter(text, first.end, width)) return rowsBehindSign(text, rest, first);
  return isRow(text, before, width) ? [] : rowsInFrame(text, rest, first);
}

/** The runs that may be a first row: all long ones, and then the narrow ones that begin as base64 of PEM does. */
function* firstRows(text: Uint8Array): Generator<Span, void> {
  yield* runsOf(text, base64);
  for (let at = 0; at >= 0; at = text.indexOf(BEGIN.charCodeAt(0), at + 1)) {
    const run = startsWith("LS0t", text, at) && !has(DIGIT, text, at - 1) ? runAt(text, at) : undefined;
    if (run !== undefined && widthOf(run) < SHORTEST_ROW) yield run;
  }
}

function withoutSigns(text: Uint8Array, rows: Span[]): Span[] {
  const first = (rows[0] as Span).start;
  let signs = excerpt(text, first, skip(SIGN, text, first, first + MOST_SIGNS));
  // After "+ROW", "+ROW", "+ROW", a "done" may have been taken for the last row, so that need not have the sign.
  const others = rows.slice(1, Math.max(rows.length - 1, FEWEST_ROWS));
  while (!others.every(({ start }) => startsWith(signs, text, start))) signs = signs.slice(0, -1);
  return rows.map(({ start, end }) => ({ start: Math.min(start + signs.length, end), end }));
}

/** The rows of each framed value, and the text without them. What stands in the frames is all still there. */
export function takeFramed(text: Uint8Array): { values: Span[][]; rest: Uint8Array } {
  const values: Span[][] = [];
  let rest = text;
  for (const run of firstRows(text)) {
    if (is(TAKEN, rest, run.start)) continue;
    const rows = (widthOf(run) < SHORTEST_ROW ? narrowRows : wideRows)(text, rest, run);
    if (rows.length === 0) continue;
    if (rest === text) rest = text.slice();
    for (const { start, end } of rows) rest.fill(TAKEN.charCodeAt(0), start, end);
    values.push(withoutSigns(text, rows));
  }
  return { values, rest };
}

/** Whether the frame leads to `start` from a full row, as when a keystore's certificate begins a row, or follows its "AAW+". */
export function followsFramedRow(text: Uint8Array, start: number, frame: NextRow, floor: number): boolean {
  // A dash ends a prefix, as in "README-MIIC…", so the digits in front of it are not the row's.
  const inFront = is("-", text, start - 1) ? SIGN : DIGIT;
  const width = widthOf(runAt(text, skipBack(inFront, text, start, start - SHORTEST_ROW)));
  const from = Math.max(floor, start - LONGEST_FRAME - width);
  const earlier = [...runsOf(text.subarray(from, start), base64)];
  return earlier.some((run) => widthOf(run) === width && frame(from + run.end) === start);
}
