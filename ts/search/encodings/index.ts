// To add an encoding, write one file beside this and name it here. If each of its digits stands for so many
// bits, it is an Alphabet, and gets rows, frames and alignments for nothing. Otherwise it is a Finder.
import type { Finder } from "../pieces.js";
import type { Alphabet } from "./alphabet.js";
import { base64 } from "./base64.js";
import { framedPem } from "./framed-pem.js";
import { hex } from "./hex.js";
import { numberLists } from "./numbers.js";

export const ALPHABETS: Alphabet[] = [hex, base64];
export const OTHER_ENCODINGS: Finder[] = [framedPem, numberLists];
