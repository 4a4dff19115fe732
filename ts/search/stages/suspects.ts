// Most text holds nothing. One quick pass finds the parts that may, and only those meet the other stages.

import { DIGIT, FILLER, is, SHORTEST_ROW, skip, skipBack, startsWith } from "../characters.js";
import { DENSE, densities, findDense } from "../density.js";
import type { Span } from "../pieces.js";
import { holdsStrayDates } from "./audit.js";
import { holdsHead } from "./der-values.js";
import { nextMarker } from "./sections.js";

/** A whole certificate or CRL scores more than this, and a hash or an identifier less. */
export const WHOLE_OBJECT = 230;
/** Of characters other than spaces. It is more than the frame that a log may put around a row. */
const MARGIN = 512;
/** How far around a dense spot a marker, or an object's first digits, may reach. */
const NEAR = 48;
/** An input may be cut off just after something has begun, so this much of its end is always searched. */
const ENDING = 256;
/** Longer than a hash in base64. */
const LONG_VALUE = 120;

function weights(): Int8Array {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: UTF-16 has NULs, and DER's times have the others
  const table = densities(/[\0\t-\r ,%&#;()[\]>\x17\x18\xa0\xc2]/, /[!-~]/, -7);
  // These make up for the letters that come with them, in "\n" and in "(unsigned char) 0x82".
  table["\\".charCodeAt(0)] = 1;
  table["x".charCodeAt(0)] = 8;
  return table;
}

const WEIGHTS = /* @__PURE__ */ weights();

/** Follows a dense spot to where it fades or a JSON name ends it. Returns -1 if it passes `enough` first. */
function endOfSpot(bytes: Uint8Array, from: number, enough: number): number {
  let at = from;
  for (let score = DENSE; score > 0 && at < bytes.length; at++) {
    const byte = bytes[at] as number;
    score += WEIGHTS[byte] as number;
    // In UTF-16, no sign can be recognised yet.
    if (score > enough || (byte === 0 && DIGIT[bytes[at - 1] as number] && is("\0", bytes, at + 2))) return -1;
    if (byte === 0x3a && startsWith('":', bytes, at - 1) && (bytes[at - 2] as number) > 0x40) break;
  }
  return at;
}

/** Whether `at` lies in rows that are long together, whatever their letters. */
function isLongValue(bytes: Uint8Array, at: number): boolean {
  let digits = 0;
  for (let row = skipBack(DIGIT, bytes, at, at - LONG_VALUE); digits < LONG_VALUE; ) {
    const end = skip(DIGIT, bytes, row, row + LONG_VALUE);
    if (end - row < SHORTEST_ROW) return false;
    digits += end - row;
    row = skip(FILLER, bytes, end, end + NEAR);
  }
  return true;
}

/** The first place that scores `enough`, or that shows a sign of an object which is framed or cut short; or -1. */
function findSuspect(bytes: Uint8Array, from: number, enough: number): number {
  for (let seen = from, at = findDense(WEIGHTS, bytes, from); at < bytes.length; at = findDense(WEIGHTS, bytes, seen)) {
    const end = endOfSpot(bytes, at, enough);
    if (end < 0 || isLongValue(bytes, at)) return at;
    const near = bytes.subarray(Math.max(at - NEAR, from), end + NEAR);
    if (holdsHead(near) || nextMarker(near, 0) !== undefined || holdsStrayDates(near)) return at;
    seen = Math.max(end, at + 1);
  }
  return -1;
}

/** Goes towards `limit` until a whole margin has held neither a row nor a dense spot. */
function findQuiet(bytes: Uint8Array, from: number, limit: number): number {
  const step = limit > from ? 1 : -1;
  let at = from;
  for (let quiet = 0, run = 0, score = 0; at !== limit && quiet < MARGIN; at += step) {
    const byte = bytes[at + (step >> 1)] as number;
    if (byte === 0) continue;
    run = (run + 1) * (DIGIT[byte] as number);
    score += WEIGHTS[byte] as number;
    score &= ~(score >> 31);
    if (run < SHORTEST_ROW && score <= DENSE) quiet += (0x20 - byte) >>> 31;
    else quiet = score = 0;
  }
  return at;
}

/** The parts of a text that may hold something. Without a sign of an object, a part must score `enough`. */
export function* suspects(bytes: Uint8Array, enough: number, endsLayer: boolean): Generator<Span, void> {
  for (let end = 0; end < bytes.length; ) {
    const at = findSuspect(bytes, end, enough);
    if (at < 0 && endsLayer) yield { start: Math.max(end, bytes.length - ENDING), end: bytes.length };
    if (at < 0) return;
    const start = findQuiet(bytes, at, end);
    end = findQuiet(bytes, at, bytes.length);
    yield { start, end };
  }
}
