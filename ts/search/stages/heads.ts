// A head is the first digits of a DER element, of which the reader can say what the element is.
import { DER_INDEFINITE, DER_SEQUENCE, KIND_NONE } from "../../generated/abi.js";
import { mayHoldDates, type Reading } from "../../x509/reader.js";
import { DIGIT, SHORTEST_ROW, skip } from "../characters.js";
import type { Alphabet } from "../encodings/alphabet.js";
import { ALPHABETS } from "../encodings/index.js";
import { mayBeginObject, read } from "../reader.js";
import { decodeRows, type NextRow, plainRows, possibleFrames } from "./rows.js";

/** Enough to reach the issuer behind the longest usual serial number. */
const HEAD = /* @__PURE__ */ new Uint8Array(60);
/** Enough for `mayBeginObject`. */
const GLANCE = /* @__PURE__ */ new Uint8Array(12);
/** In a shorter word, such as "MIIT", the start of a SEQUENCE is chance. */
const SHORTEST_HEAD = 8;

/** The digits with which a SEQUENCE begins, "M" in base64 and "3" in hex, each with its alphabet's number from 1. */
export const OPENERS: Uint8Array = /* @__PURE__ */ new Uint8Array(256).map(
  (_, byte) => 1 + ALPHABETS.findIndex(({ bits, values }) => values[byte] === DER_SEQUENCE >> (8 - bits)),
);

export interface Head {
  alphabet: Alphabet;
  /** The way from row to row, if something like a log's prefix stands between them. */
  frame: NextRow | undefined;
  reading: Reading;
  /** It begins a certificate, a CRL or a container of them, so it is damage if the rest is missing. */
  isObject: boolean;
}

/** The alphabet in which the two digits at `start` begin a SEQUENCE, if any. */
export function alphabetAt(text: Uint8Array, start: number): Alphabet | undefined {
  const alphabet = ALPHABETS[(OPENERS[text[start] as number] as number) - 1] as Alphabet;
  const { bits, values } = alphabet;
  const second = start + 1 < text.length ? (values[text[start + 1] as number] as number) : -1;
  return second >> (2 * bits - 8) === DER_SEQUENCE % (1 << (8 - bits)) ? alphabet : undefined;
}

/** Rows of 8 behind a log's prefix look like words, so each frame is tried until the reader is certain. */
function narrowHeadAt(text: Uint8Array, start: number, alphabet: Alphabet): Head | undefined {
  for (const frame of possibleFrames(text, start)) {
    if (!mayBeginObject(GLANCE.subarray(0, decodeRows(text, start, alphabet, frame, GLANCE).size), 0)) continue;
    const reading = read(HEAD.subarray(0, decodeRows(text, start, alphabet, frame, HEAD).size));
    if (reading.isCertain && mayHoldDates(reading.kind)) return { alphabet, frame, reading, isObject: true };
  }
  return undefined;
}

/** What the reader makes of the first digits from `start`. */
export function headAt(text: Uint8Array, start: number, alphabet: Alphabet): Head | undefined {
  const run = skip(DIGIT, text, start, start + HEAD.length) - start;
  const inFirstRun = (run * alphabet.bits) >> 3;
  const isRow = run >= Math.min(SHORTEST_ROW, text.length - 4);
  const plain = plainRows(text, alphabet);
  const glanced = decodeRows(text, start, alphabet, plain, GLANCE).size;
  // Every real object is over 127 bytes, so its length takes one to three further bytes, or is indefinite.
  const lengthBytes = inFirstRun < 2 ? -1 : (GLANCE[1] as number) - DER_INDEFINITE;
  const isLong = lengthBytes >= 0 && lengthBytes <= 3;
  const isPlausible = isRow || (isLong && run >= SHORTEST_HEAD) || mayBeginObject(GLANCE.subarray(0, glanced), 0);
  const narrow = run < SHORTEST_ROW && isLong ? narrowHeadAt(text, start, alphabet) : undefined;
  if (narrow !== undefined || !isPlausible) return narrow;

  const [frame] = run < SHORTEST_ROW ? [] : possibleFrames(text, start);
  let { size } = decodeRows(text, start, alphabet, frame ?? plain, HEAD);
  if (size < 5) return undefined;
  let reading = read(HEAD.subarray(0, size), true);
  // What follows a head that is cut short could be any text, so it is judged alone too.
  if (!mayHoldDates(reading.kind) && run >= SHORTEST_HEAD && run < HEAD.length && inFirstRun < size) {
    const alone = read(HEAD.subarray(0, inFirstRun));
    if (mayHoldDates(alone.kind)) [reading, size] = [alone, inFirstRun];
  }
  // The word "MIGRATED" decodes to the header of one long SEQUENCE. A certificate has a second straight after it.
  const innerLength = HEAD.subarray(0, size)[3 + Math.max((HEAD[1] as number) - DER_INDEFINITE, 0)] ?? 0;
  const isLikely = run >= SHORTEST_HEAD && (innerLength > DER_INDEFINITE || size === HEAD.length);
  const isObject = mayHoldDates(reading.kind) && (reading.isCertain || isLikely);
  return isObject || (isRow && reading.kind !== KIND_NONE) ? { alphabet, frame, reading, isObject } : undefined;
}
