// In every encoding, escaped or not and however narrow its rows, most characters are capitals and figures.
// In words most are small letters, and in noise most are neither. A running score tells them apart.

/** The score of 11 capitals. */
export const DENSE = 32;

/** What each byte adds to the score: 3 for a capital or a figure, else 0, -1 or `otherwise`. */
export function densities(neutral: RegExp, light: RegExp, otherwise: number): Int8Array {
  return new Int8Array(256).map((_, byte) => {
    const character = String.fromCharCode(byte);
    return /[A-Z\d+/]/.test(character) ? 3 : neutral.test(character) ? 0 : light.test(character) ? -1 : otherwise;
  });
}

/** The first place from `from` where the text has turned dense, or its end. */
export function findDense(weights: Int8Array, text: Uint8Array, from: number): number {
  for (let at = from, score = 0; at < text.length; at++) {
    score += weights[text[at] as number] as number;
    score &= ~(score >> 31);
    if (score > DENSE) return at;
  }
  return text.length;
}
