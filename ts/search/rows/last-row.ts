// An object that is cut off within its signature takes the words after it for the rest of that. So when a value has
// several rows, its layout must show that the last one is its own. tests/search/last-row.test.ts has an input for each rule.
import { byteSet, DIGIT, has, is, SHORTEST_ROW, skip } from "../characters.js";
import type { Alphabet } from "../encodings/alphabet.js";
import { type Rows, skipFiller } from "./rows.js";

const PADDING = /* @__PURE__ */ byteSet(/=/);

/** `isClosed` says that a PEM marker follows the text. */
export function ownsLastRow(
  text: Uint8Array,
  rows: Rows,
  { bits }: Alphabet,
  isClosed: boolean,
  hasLostPlus: () => boolean,
): boolean {
  const { size, lastRow, end, count, isRagged } = rows;
  if (count === 0) return true;
  const rowEnd = skip(DIGIT, text, end);
  const padded = skip(PADDING, text, rowEnd, rowEnd + 2);
  const following = skipFiller(text, skip(PADDING, text, skipFiller(text, padded)));
  const isPadded = padded > rowEnd;
  const isWord = rowEnd - lastRow < SHORTEST_ROW;

  // "-----END CERTIFICATE-----" or a mail's "--boundary" follows, so there are no words to take.
  const endsAtMarker = (isClosed && following === text.length) || is("-", text, following);
  // Rows of 64, 64 and 12 are one value. After a cut, the next line's word makes them 64, 30 and 12.
  const hasEvenRows = count > 1 && !isRagged;
  // The row goes on after the element, as with a TRUSTED CERTIFICATE. So does a word after a lost last row.
  if (rowEnd > end) return !isRagged && (endsAtMarker || (hasEvenRows && (isPadded || !isWord)));

  // "name: value" and "PORT=3000" begin a line of their own. Hex has colons, and "==MII" is the next value.
  const isName = (bits === 6 && is(":", text, end)) || (isPadded && has(DIGIT, text, padded) && !is("M", text, padded));
  // "Xw==" is padded just where the element's size needs it.
  const hasDuePadding = isPadded && (size * 8) % bits > 0;
  // A row of a folded string is too long for a word, and no other follows it.
  const standsAlone = !isWord && !has(DIGIT, text, following);
  const looksLikeDigits = !(isWord && isName) && (hasEvenRows || hasDuePadding || standsAlone);
  // Where each "+" has become a space, the value is a few digits short, and "and more" would make up for them.
  return endsAtMarker || (!hasLostPlus() && (following === text.length || looksLikeDigits));
}
