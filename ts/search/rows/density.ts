// Tells digits from words. In every encoding most digits are capitals and figures, and in words most are small letters.
import { DIGIT, FILLER } from "../characters.js";
import type { Alphabet } from "../encodings/alphabet.js";
import type { Span } from "../pieces.js";

/** What each byte adds to a score. */
const WEIGHTS = /* @__PURE__ */ new Int8Array(256).map((_, byte) => {
  const character = String.fromCharCode(byte);
  return /[A-Z\d+/]/.test(character) ? 3 : /[a-z]/.test(character) ? -1 : DIGIT[byte] || FILLER[byte] ? 0 : -128;
});
/** The score of 11 capitals. */
const DENSE = 32;

/** The first place from `from` where the score shows digits and not words, or the end. */
export function findDense(text: Uint8Array, from: number): number {
  for (let at = from, score = 0; at < text.length; at++) {
    score += WEIGHTS[text[at] as number] as number;
    // This keeps it from falling below 0, with no branch.
    score &= ~(score >> 31);
    if (score > DENSE) return at;
  }
  return text.length;
}

/** Whether a run is more like digits than like a name or a path. */
export function isDense(text: Uint8Array, { start, end }: Span): boolean {
  let score = 0;
  for (let at = start; at < end; at++) score += WEIGHTS[text[at] as number] as number;
  return score > 0;
}

/** The long runs of one alphabet. Looking back from every so many digits skips most of them. */
export function* runsOf(digits: Uint8Array, { values, shortest }: Alphabet): Generator<Span, void> {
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
