// An object that is cut off within its signature takes the words after it for the rest of that. So when a value has
// several rows, its layout must show that the last one is its own.
import { byteSet, DIGIT, has, is, SHORTEST_ROW, skip } from "../characters.js";
import type { Alphabet } from "../encodings/alphabet.js";
import { type Rows, skipFiller } from "./rows.js";

const PADDING = /* @__PURE__ */ byteSet(/=/);

/** `isClosed` says that a PEM marker follows the text. */
export function ownsLastRow(
  text: Uint8Array,
  { size, lastRow, end, count, isRagged }: Rows,
  { bits }: Alphabet,
  isClosed: boolean,
  hasLostPlus: () => boolean,
): boolean {
  if (count === 0) return true;
  const rowEnd = skip(DIGIT, text, end);
  const padded = skip(PADDING, text, rowEnd, rowEnd + 2);
  const following = skipFiller(text, skip(PADDING, text, skipFiller(text, padded)));
  const isPadded = padded > rowEnd;
  const isLong = rowEnd - lastRow >= SHORTEST_ROW;
  const isRegular = count > 1 && !isRagged;
  const meetsMarker = (isClosed && following === text.length) || is("-", text, following);
  if (rowEnd > end) return !isRagged && (meetsMarker || (isRegular && (isLong || isPadded)));
  if (meetsMarker) return true;
  if (hasLostPlus()) return false;
  if (following === text.length) return true;
  // As in "name: value" and "PORT=3000".
  const isName = (bits === 6 && is(":", text, end)) || (isPadded && has(DIGIT, text, padded) && !is("M", text, padded));
  if (isName && !isLong) return false;
  return isRegular || (isPadded && (size * 8) % bits > 0) || (isLong && !has(DIGIT, text, following));
}
