// Fits text into a terminal's columns, of which a character may take none, one or two.

const TAKES_NONE = /[\p{Mn}\p{Me}\p{Cf}]/u;
const TAKES_TWO =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/u;
const GAP = "...";

export function widthOf(text: string): number {
  let width = 0;
  for (const character of text) width += TAKES_NONE.test(character) ? 0 : TAKES_TWO.test(character) ? 2 : 1;
  return width;
}

function firstThatFit(characters: string[], width: number): string[] {
  let used = 0;
  const firstTooMany = characters.findIndex((character) => {
    used += widthOf(character);
    return used > width;
  });
  return characters.slice(0, firstTooMany);
}

/** The middle is left out, since names that are alike mostly differ at one end. */
export function shortened(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  const start = firstThatFit([...text], (width - GAP.length) / 2).join("") + GAP;
  const end = firstThatFit([...text].reverse(), width - widthOf(start)).reverse();
  return start + end.join("");
}

export function padded(text: string, width: number): string {
  return text + " ".repeat(width - widthOf(text));
}
