// To add an encoding, write one file beside this and name it here. If each of its digits stands for so many
// bits, it is an Alphabet, and gets rows, frames and alignments for nothing. Otherwise it is a Finder.
import type { Finder, Value } from "../pieces.js";
import type { Alphabet } from "./alphabet.js";
import { base64 } from "./base64.js";
import { hex } from "./hex.js";
import { byteLiterals } from "./literals.js";
import { numberLists } from "./numbers.js";
import { percentLiterals } from "./percent.js";

export const ALPHABETS: Alphabet[] = [hex, base64];
export const OTHER_ENCODINGS: Finder[] = [numberLists];
/** These are finders that must see the text before its escapes are undone. */
export const LITERALS: ((text: Uint8Array) => Iterable<Value>)[] = [byteLiterals, percentLiterals];
