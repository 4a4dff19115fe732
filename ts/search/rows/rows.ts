// Follows one value from row to row, across whatever stands between them.
import { DIGIT, FILLER, find, has, is, numberAt, SHORTEST_ROW, skip, skipBack, startsWith } from "../characters.js";
import type { Alphabet } from "../encodings/alphabet.js";
import { type Origins, originsFrom } from "../pieces.js";

/** 400 characters, a line end of two, and the digit that shows where the next row begins. */
export const LONGEST_FRAME = 403;
export const WIDEST_FRAMED_ROW = 800;
const PEM_WIDTH = 64;
const MOST_NARROW_FRAMES = 3;
/** One digit in 64 is a "+", so this many tell whether they are lost. */
const LONGEST_LOOK = 16_384;

/** Given the end of a row, returns where the next would begin. */
export type NextRow = (rowEnd: number) => number;

export interface Rows {
  /** How many bytes were decoded. */
  size: number;
  /** Where the last row that was read begins, and where the reading stopped. */
  lastRow: number;
  end: number;
  /** How many rows came before the last, and how wide the one just before it was. */
  count: number;
  width: number;
  /** Those before the last are not all of one width. The first may be shortened by a name in front of it. */
  isRagged: boolean;
}

/** Steps over filler, and over quoted-printable's soft line breaks. */
export function skipFiller(text: Uint8Array, start: number): number {
  let at = skip(FILLER, text, start);
  while (is("=", text, at) && (is("\n", text, at + 1) || is("\r", text, at + 1))) at = skip(FILLER, text, at + 1);
  return at;
}

export function plainRows(text: Uint8Array, { skipSeparators = skipFiller }: Alphabet): NextRow {
  return (rowEnd) => skipSeparators(text, rowEnd);
}

/** The rows that begin `prefix` characters into a run, after `mark`, with so many other `runs` between each two. */
function framedRows(text: Uint8Array, runs: number, prefix: number, mark: number | undefined): NextRow {
  return (rowEnd) => {
    const near = text.subarray(0, rowEnd + LONGEST_FRAME);
    let row = find(DIGIT, near, rowEnd);
    for (let i = 0; i < runs; i++) row = find(DIGIT, near, skip(DIGIT, near, row));
    // "100_" is longer than "99_", and its "_" must not be taken for the row's first digit.
    const hasGrown = prefix > 1 && text[row + prefix] === mark && numberAt(text, row, prefix, 10) >= 0;
    const start = row + prefix + Number(hasGrown);
    return row < near.length && skip(DIGIT, text, row, start + 1) > start ? start : rowEnd;
  };
}

/**
 * The frames that may stand around each row, such as a log's prefix. The second row is the next run as wide as
 * the first; but if rows are as narrow as words, it may be any of the next few that have the same neighbours.
 */
export function* possibleFrames(text: Uint8Array, start: number): Generator<NextRow, void> {
  const firstEnd = skip(DIGIT, text, start, start + WIDEST_FRAMED_ROW + 1);
  const width = firstEnd - start;
  if (width > WIDEST_FRAMED_ROW) return;
  // Such as a diff's "+", or the "//" of a comment.
  const attached = start - skipBack(DIGIT, text, start, start - LONGEST_FRAME);
  const first = text.subarray(0, firstEnd + LONGEST_FRAME);
  const isNarrow = width < SHORTEST_ROW;
  let left = isNarrow ? MOST_NARROW_FRAMES : 1;
  for (let run = find(DIGIT, first, firstEnd), runs = 0; run < first.length && left > 0; runs++) {
    const end = skip(DIGIT, text, run, first.length + width + attached);
    const isAsWide = end - run === width || end - run === width + attached;
    if (isAsWide && (!isNarrow || (text[end] === text[firstEnd] && text[end - width - 1] === text[start - 1]))) {
      if (end - width !== skipFiller(text, firstEnd)) yield framedRows(text, runs, end - run - width, text[start - 1]);
      left--;
    }
    run = find(DIGIT, first, end);
  }
}

/** Decodes into `out` until that is full or the digits end. */
export function decodeRows(text: Uint8Array, start: number, alphabet: Alphabet, next: NextRow, out: Uint8Array): Rows {
  const { bits, values, decodeGroups } = alphabet;
  const rows: Rows = { size: 0, lastRow: start, end: start, count: 0, width: 0, isRagged: false };
  for (let held = 0, heldBits = 0; ; ) {
    if (heldBits === 0) decodeGroups?.(text, out, rows);
    let { size, end } = rows;
    for (; size < out.length && end < text.length && (values[text[end] as number] as number) >= 0; end++) {
      held = (held << bits) | (values[text[end] as number] as number);
      heldBits += bits;
      if (heldBits < 8) continue;
      heldBits -= 8;
      out[size++] = held >> heldBits;
    }
    rows.size = size;
    rows.end = end;
    const row = size < out.length ? next(end) : text.length;
    // "-" is a digit of base64url, but "----" begins a marker, even one whose words were too mangled to recognise.
    if (row >= text.length || (values[text[row] as number] as number) < 0 || startsWith("----", text, row)) return rows;
    const width = end - rows.lastRow;
    const isUneven = rows.count > 1 ? width !== rows.width : width < rows.width;
    rows.isRagged ||= isUneven;
    rows.width = width;
    rows.count++;
    rows.end = rows.lastRow = row;
  }
}

/** For what `decodeRows` gave: each byte's first digit that holds no bit of the byte before. */
export function rowOrigins(
  text: Uint8Array,
  start: number,
  { bits, values }: Alphabet,
  next: NextRow,
  size: number,
): Origins {
  return originsFrom(size, (offsets) => {
    for (let at = start, digit = 0, byte = 0; byte < size; at++) {
      if ((values[text[at] as number] as number) < 0) at = next(at);
      if (digit++ * bits >= 8 * byte) offsets[byte++] = at;
    }
  });
}

/** Whether base64 looks as if a URL decoder had turned each "+" into a space. */
export function hasLostPlus(text: Uint8Array, start: number, end: number): boolean {
  let [hasSpace, isRagged, rows, width] = [false, false, 0, 0];
  for (let at = start, row = start; at < Math.min(end, start + LONGEST_LOOK); at++) {
    if (is("+", text, at)) return false;
    if (has(DIGIT, text, at)) continue;
    if (at > row) {
      hasSpace ||= is(" ", text, at);
      // In PEM on one line spaces stand for line ends, but then the rows are of one width.
      isRagged ||= rows++ > 0 && at - row !== width;
      width = at - row;
    }
    row = at + 1;
  }
  return hasSpace && (isRagged || (rows === 1 && width !== PEM_WIDTH));
}

/** Where a value ends that goes on past what was read: with the first row that is not full. */
export function lastOfRows(text: Uint8Array, { lastRow, end, count, width }: Rows, next: NextRow): number {
  let [row, rowEnd] = [lastRow, skip(DIGIT, text, end)];
  while (count > 0 && rowEnd - row >= width && has(DIGIT, text, next(rowEnd))) {
    row = next(rowEnd);
    rowEnd = skip(DIGIT, text, row);
  }
  return rowEnd;
}
