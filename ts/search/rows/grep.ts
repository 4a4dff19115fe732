// grep puts "12-" or "a.txt-" in front of the lines around a match. A dash is a digit of base64url, so it would join the row.
import { ALPHANUMERIC, excerpt, is, numberAt, skipBack, startsWith } from "../characters.js";
import { base64 } from "../encodings/base64.js";
import { runsOf } from "./density.js";
import { LONGEST_FRAME, WIDEST_FRAMED_ROW } from "./rows.js";

const [LF, COLON] = [0x0a, 0x3a];
const LONGEST_WORD = 9;
const NARROWEST_ROW = 32;

/** Where the next line has its separator, if it goes on from the one at `at`: "13-" after "12-", or ".txt:" after ".txt-". */
function nextSeparator(text: Uint8Array, at: number): number | undefined {
  const start = skipBack(ALPHANUMERIC, text, at, at - LONGEST_WORD);
  const number = numberAt(text, start, at - start, 10);
  if (start === at || (number < 0 && !is(".", text, start - 1))) return undefined;
  const word = number < 0 ? excerpt(text, start, at) : String(number + 1);
  const before = text.subarray(Math.max(start - LONGEST_FRAME, 0), start);
  const column = before.length - 1 - before.lastIndexOf(LF);
  const nextLine = at + 1 + text.subarray(at, at + WIDEST_FRAMED_ROW).indexOf(LF);
  const separator = nextLine + column + word.length;
  const goesOn = nextLine > at && startsWith(word, text, nextLine + column);
  return goesOn && (is("-", text, separator) || is(":", text, separator)) ? separator : undefined;
}

/** Puts the colon of a matching line in the place of each such dash. */
export function partGrepPrefixes(text: Uint8Array): void {
  for (const { start, end } of runsOf(text, { ...base64, shortest: NARROWEST_ROW })) {
    for (let dash = start; dash < end - NARROWEST_ROW; dash++) {
      if (!is("-", text, dash)) continue;
      for (let at = dash, next = nextSeparator(text, at); next !== undefined; at = next, next = nextSeparator(text, at))
        text[at] = text[next] = COLON;
    }
  }
}
