// An object that is cut off within its signature takes what follows for the rest of that, which may be the next object.
import { DER_SEQUENCE } from "../../generated/abi.js";
import { mayHoldDates } from "../../x509/kinds.js";
import type { Reading } from "../../x509/reader.js";
import { byteSet, find, skipBack } from "../characters.js";
import { mayBeginObject, read } from "../reader.js";
import { alphabetAt, headAt, OPENERS } from "../rows/heads.js";

const ANY_OPENER = /* @__PURE__ */ OPENERS.map((isOpener, byte) => isOpener | Number(byte === DER_SEQUENCE));
/** ASCII, also in UTF-16. */
const TEXT = /* @__PURE__ */ byteSet(/[\0\t-\r -~]/);
/** One real signature in 2,000 ends in so many bytes of text. Fewer could join the next object by chance, as a "-" does. */
const FEWEST_SWALLOWED = 8;
/** Enough for a head to show, in any encoding. */
const LOOKAHEAD = 512;

/** Searches a text, and returns where its first object begins. */
export type FirstObjectIn = (text: Uint8Array) => number | undefined;

/** What the reader makes of DER, base64 or hex that begins at `at`. */
function readingAt(bytes: Uint8Array, at: number): Reading | undefined {
  if (bytes[at] === DER_SEQUENCE) return mayBeginObject(bytes, at) ? read(bytes.subarray(at, at + 256)) : undefined;
  const alphabet = alphabetAt(bytes, at);
  return alphabet && headAt(bytes, at, alphabet)?.reading;
}

function holdsHead(bytes: Uint8Array, start: number, end: number): boolean {
  const bits = bytes.subarray(0, end);
  for (let at = find(ANY_OPENER, bits, start); at < end; at = find(ANY_OPENER, bits, at + 1)) {
    const head = readingAt(bytes, at);
    if (head?.isCertain && mayHoldDates(head.kind)) return true;
  }
  return false;
}

/** Whether another object begins within the signature of the element at `at`. */
export function hidesAnother(bytes: Uint8Array, at: number, reading: Reading, firstObjectIn: FirstObjectIn): boolean {
  const [start, end] = [at + reading.signature, at + reading.signatureEnd];
  if (holdsHead(bytes, start, end)) return true;
  // Only the whole search can tell what a text holds, such as base64 of PEM.
  const lastSure = end - FEWEST_SWALLOWED;
  if (lastSure < start || skipBack(TEXT, bytes, end, lastSure) > lastSure) return false;
  const first = firstObjectIn(bytes.subarray(start, end + LOOKAHEAD));
  return first !== undefined && start + first <= lastSure;
}
