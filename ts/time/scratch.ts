// Puts a time where wasm/asn1_time.c looks for it.
import type { Pointer } from "../runtime/abi.js";
import { checkAttached, isBytes, tagOf, wrongType } from "../runtime/arguments.js";
import { BioError } from "../runtime/error.js";
import { throwIfOutOfMemory } from "../runtime/failure.js";
import { copyIn, copyOut } from "../runtime/heap.js";
import { runtime } from "../runtime/instance.js";
import { badTime, LONGEST_TEXT } from "./bad-time.js";

export const UTC_TIME = 0x17;
export const GENERALIZED_TIME = 0x18;
const BY_TEXT = 0;

/** Offsets into `struct time_scratch`. */
export const TEXT = 8;
export const SECOND_TEXT = 296;
export const PRINTED = 584;

/** A staged time's type and length in one number, so that the hot path allocates nothing. */
export type Staged = number;

export function staged(type: number, length: number): Staged {
  return (length << 8) | type;
}

export function typeOf(time: Staged): number {
  return time & 0xff;
}

export function lengthOf(time: Staged): number {
  return time >> 8;
}

export function stagedText(time: Staged): string {
  return String.fromCharCode(...copyOut(runtime().timeScratch + TEXT, lengthOf(time)));
}

export function stageText(text: string, type = BY_TEXT, slot = TEXT): Staged {
  const { HEAPU8, timeScratch } = runtime();
  const start: Pointer = timeScratch + slot;
  const { length } = text;
  if (length > LONGEST_TEXT) throw badTime(text);
  let allBits = 0;
  for (let i = 0; i < length; i++) {
    const code = text.charCodeAt(i);
    allBits |= code;
    HEAPU8[start + i] = code;
  }
  // Narrowed to a byte, such a character could pass for a digit.
  if (allBits > 0x7f) throw badTime(text);
  return staged(type, length);
}

function stageBytes(bytes: Uint8Array): Staged {
  const { wasm, timeScratch } = runtime();
  const { length } = checkAttached(bytes, "time");
  const tag = bytes[0];
  const isDer = tag === UTC_TIME || tag === GENERALIZED_TIME;
  if (length > LONGEST_TEXT + (isDer ? 4 : 0))
    throw badTime(String.fromCharCode(...bytes.subarray(0, LONGEST_TEXT + 1)));
  copyIn(timeScratch + TEXT, bytes, length);
  if (!isDer) return staged(BY_TEXT, length);
  const textLength = wasm.time_unwrap_der(length);
  throwIfOutOfMemory();
  if (textLength < 0)
    throw new BioError("BAD_TIME", "Bad ASN.1 time: the DER element's length does not match its bytes");
  if (textLength > LONGEST_TEXT) throw badTime(stagedText(staged(tag, textLength)));
  return staged(tag, textLength);
}

function stageDate(given: Date): Staged {
  const date = new Date(Date.prototype.getTime.call(given));
  const year = date.getUTCFullYear();
  if (!(year >= 0 && year <= 9999)) {
    throw new BioError(
      "BAD_TIME",
      Number.isNaN(year) ? "The Date is invalid" : `The year ${year} is outside 0 to 9999`,
    );
  }
  const length = runtime().wasm.time_from_fields(
    year,
    date.getUTCMonth(),
    date.getUTCDate(),
    date.getUTCHours(),
    date.getUTCMinutes(),
    date.getUTCSeconds(),
  );
  return staged(BY_TEXT, length);
}

function stageObject(time: unknown): Staged {
  if (isBytes(time)) return stageBytes(time);
  // An Asn1Time is known by its shape, so one that was cloned or made by another copy of the package works.
  const { type, text } = (time ?? {}) as { type?: unknown; text?: unknown };
  if (typeof text === "string" && (type === "UTCTime" || type === "GeneralizedTime")) {
    return stageText(text, type === "UTCTime" ? UTC_TIME : GENERALIZED_TIME);
  }
  if (time instanceof Date || tagOf(time) === "Date") return stageDate(time as Date);
  throw wrongType("time", "an Asn1Time, a Date, a string or a Uint8Array", time);
}

/** Leaves the judging of the text to OpenSSL. */
export function stage(time: unknown): Staged {
  return typeof time === "string" ? stageText(time) : stageObject(time);
}
