// A head is the first digits of a DER element, of which the reader can say what the element is.
import { DER_INDEFINITE, DER_SEQUENCE, KIND_NONE } from "../../generated/abi.js";
import { mayHoldDates } from "../../x509/kinds.js";
import type { Reading } from "../../x509/reader.js";
import { DIGIT, SHORTEST_ROW, skip } from "../characters.js";
import type { Alphabet } from "../encodings/alphabet.js";
import { ALPHABETS } from "../encodings/index.js";
import { mayBeginObject, read, SCRATCH } from "../reader.js";
import { decodeRows, type NextRow, plainRows, possibleFrames } from "./rows.js";

/** Enough to reach the issuer behind the longest usual serial number. */
const HEAD = /* @__PURE__ */ SCRATCH.subarray(0, 60);
/** Enough for `mayBeginObject`. */
const GLANCE = /* @__PURE__ */ SCRATCH.subarray(0, 12);
/** Fewer bytes show the reader nothing. */
const FEWEST_BYTES = 5;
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

/** Digits that may begin an element. */
interface Opening {
  text: Uint8Array;
  start: number;
  alphabet: Alphabet;
  /** How many of them stand together, up to the size of a head. */
  run: number;
}

/** The result lasts until the next call. */
function firstBytes({ text, start, alphabet }: Opening, next: NextRow, room: Uint8Array): Uint8Array {
  return room.subarray(0, decodeRows(text, start, alphabet, next, room).size);
}

function bytesInRun({ run, alphabet }: Opening): number {
  return (run * alphabet.bits) >> 3;
}

/** How many bytes follow the first of the element's length. It is negative for a length under 128. */
function lengthBytesOf(bytes: Uint8Array): number {
  return (bytes[1] ?? 0) - DER_INDEFINITE;
}

/** Every real object is over 127 bytes, so its length takes one to three further bytes, or is indefinite. */
function isLong(opening: Opening, bytes: Uint8Array): boolean {
  return bytesInRun(opening) >= 2 && lengthBytesOf(bytes) >= 0 && lengthBytesOf(bytes) <= 3;
}

/** The word "MIGRATED" decodes to the header of one long SEQUENCE. A certificate has a second straight after it. */
function isMoreThanWord({ run }: Opening, bytes: Uint8Array): boolean {
  const innerLength = bytes[3 + Math.max(lengthBytesOf(bytes), 0)] ?? 0;
  return run >= SHORTEST_HEAD && (innerLength > DER_INDEFINITE || bytes.length === HEAD.length);
}

/** Rows of 8 behind a log's prefix look like words, so each frame is tried until the reader is certain. */
function narrowHead(opening: Opening): Head | undefined {
  const { text, start, alphabet } = opening;
  for (const frame of possibleFrames(text, start)) {
    if (!mayBeginObject(firstBytes(opening, frame, GLANCE), 0)) continue;
    const reading = read(firstBytes(opening, frame, HEAD));
    if (reading.isCertain && mayHoldDates(reading.kind)) return { alphabet, frame, reading, isObject: true };
  }
  return undefined;
}

/** What follows a head that is cut short could be any text, so the first run is read alone too. */
function readHead(opening: Opening, bytes: Uint8Array): [Reading, Uint8Array] {
  const reading = read(bytes, true);
  const { run } = opening;
  const mayBeCutShort = run >= SHORTEST_HEAD && run < HEAD.length && bytesInRun(opening) < bytes.length;
  if (mayHoldDates(reading.kind) || !mayBeCutShort) return [reading, bytes];
  const firstRun = bytes.subarray(0, bytesInRun(opening));
  const alone = read(firstRun);
  return mayHoldDates(alone.kind) ? [alone, firstRun] : [reading, bytes];
}

function usualHead(opening: Opening, isRow: boolean): Head | undefined {
  const { text, start, alphabet, run } = opening;
  const [frame] = run < SHORTEST_ROW ? [] : possibleFrames(text, start);
  const decoded = firstBytes(opening, frame ?? plainRows(text, alphabet), HEAD);
  if (decoded.length < FEWEST_BYTES) return undefined;
  const [reading, bytes] = readHead(opening, decoded);
  const isObject = mayHoldDates(reading.kind) && (reading.isCertain || isMoreThanWord(opening, bytes));
  const isOtherDer = isRow && reading.kind !== KIND_NONE;
  return isObject || isOtherDer ? { alphabet, frame, reading, isObject } : undefined;
}

/** What the reader makes of the first digits from `start`. */
export function headAt(text: Uint8Array, start: number, alphabet: Alphabet): Head | undefined {
  const run = skip(DIGIT, text, start, start + HEAD.length) - start;
  const opening = { text, start, alphabet, run };
  // A run that is all of a short text, but for its padding, is no word either.
  const isRow = run >= Math.min(SHORTEST_ROW, text.length - 4);
  const glance = firstBytes(opening, plainRows(text, alphabet), GLANCE);
  const hasLongLength = isLong(opening, glance);
  const isWorthReading = isRow || (hasLongLength && run >= SHORTEST_HEAD) || mayBeginObject(glance, 0);
  const narrow = hasLongLength && run < SHORTEST_ROW ? narrowHead(opening) : undefined;
  return narrow ?? (isWorthReading ? usualHead(opening, isRow) : undefined);
}
