import { HEX_VALUES, is, startsWith } from "../characters.js";
import { skipFiller } from "../rows/rows.js";
import type { Alphabet } from "./alphabet.js";

/** Hex also comes as "30:82" and as "0x3082, 0x0387". */
function skipSeparators(text: Uint8Array, start: number): number {
  let at = skipFiller(text, start);
  while (is(":", text, at) || is(",", text, at) || startsWith("0x", text, at)) {
    at = skipFiller(text, at + (is("0", text, at) ? 2 : 1));
  }
  return at;
}

export const hex: Alphabet = { name: "hex", bits: 4, shortest: 48, values: HEX_VALUES, skipSeparators };
