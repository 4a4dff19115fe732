// Base64 of PEM whose rows each have a frame, such as a log's prefix. It has no DER head to give its size, so it ends with
// its first row that is not full.
import { allocate } from "../../runtime/memory/pool.js";
import { byteSet, DIGIT, find, has, is, SHORTEST_ROW, skip, skipBack, startsWith } from "../characters.js";
import { type Value, value } from "../pieces.js";
import { decodeRows, type NextRow, possibleFrames, rowOrigins, skipFiller } from "../stages/rows.js";
import { base64 } from "./base64.js";

/** "---" in base64. */
const FIRST_DIGITS = "LS0t";
const LANDMARK = /* @__PURE__ */ byteSet(/L/);
const BEGIN = "-----BEGIN";
/** A row that starts so begins a value of its own. */
const BEGIN_IN_BASE64 = "LS0tLS1C";
/** A wider row may be a whole value, with another of the same size on the next line. */
const WIDEST_ROW = 128;

function framedValueAt(text: Uint8Array, start: number): Value | undefined {
  const width = skip(DIGIT, text, start, start + WIDEST_ROW + 1) - start;
  // Rows with only filler between them, as in a mail, have no frame, and `guesses` reads them.
  const following = skipFiller(text, start + width);
  const hasPlainRows =
    skip(DIGIT, text, following, following + SHORTEST_ROW) - following >= Math.min(width, SHORTEST_ROW);
  if (width > WIDEST_ROW || hasPlainRows || has(DIGIT, text, start - 1)) return undefined;
  for (const frame of possibleFrames(text, start)) {
    const isFull = (rowEnd: number): boolean =>
      rowEnd - skipBack(DIGIT, text, rowEnd) >= width && !is("=", text, rowEnd);
    const next: NextRow = (rowEnd) => {
      const row = isFull(rowEnd) ? frame(rowEnd) : rowEnd;
      return startsWith(BEGIN_IN_BASE64, text, row) ? rowEnd : row;
    };
    for (let out = allocate(BEGIN.length); ; out = allocate(16 * out.length)) {
      const { size, end } = decodeRows(text, start, base64, next, out);
      if (!startsWith(BEGIN, out, 0)) break;
      if (size < out.length)
        return value(start, end, out.subarray(0, size), "alone", rowOrigins(text, start, base64, next, size));
    }
  }
  return undefined;
}

export function* framedPem(text: Uint8Array): Generator<Value, void> {
  for (let at = find(LANDMARK, text, 0); at < text.length; ) {
    const found = startsWith(FIRST_DIGITS, text, at) ? framedValueAt(text, at) : undefined;
    if (found !== undefined) yield found;
    at = find(LANDMARK, text, found?.end ?? at + 1);
  }
}
