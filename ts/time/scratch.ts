// Puts a time where wasm/time/asn1_time.c looks for it.
import {
  type Pointer,
  TIME_SCRATCH_TEXT,
  TIME_TEXT_MAX,
  V_ASN1_GENERALIZEDTIME,
  V_ASN1_UTCTIME,
} from "../generated/abi.js";
import { checkAttached, isBytes, tagOf, wrongType } from "../runtime/arguments.js";
import { BioError } from "../runtime/error.js";
import { copyIn, readAscii } from "../runtime/memory/heap.js";
import { running } from "../runtime/module/module.js";
import { badTime } from "./bad-time.js";
import type { TimeModule } from "./module.js";

const BY_TEXT = 0;

/** The address of a field of `struct time_scratch`. */
export function inScratch(module: TimeModule, field: number): Pointer {
  return running(module).scratch + field;
}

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

export function stagedText(module: TimeModule, time: Staged): string {
  return readAscii(module, inScratch(module, TIME_SCRATCH_TEXT), lengthOf(time));
}

/** Returns false if the text can't be a time, by its length or its characters. */
export function writeText(module: TimeModule, text: string, field: number): boolean {
  const { HEAPU8, scratch } = running(module);
  const start = scratch + field;
  const { length } = text;
  if (length > TIME_TEXT_MAX) return false;
  let allBits = 0;
  for (let i = 0; i < length; i++) {
    const code = text.charCodeAt(i);
    allBits |= code;
    HEAPU8[start + i] = code;
  }
  // Narrowed to a byte, a character beyond ASCII could pass for a digit.
  return allBits <= 0x7f;
}

export function stageText(module: TimeModule, text: string, type = BY_TEXT, field: number = TIME_SCRATCH_TEXT): Staged {
  if (!writeText(module, text, field)) throw badTime(text);
  return staged(type, text.length);
}

function stageBytes(module: TimeModule, bytes: Uint8Array): Staged {
  const { length } = checkAttached(bytes, "time");
  const tag = bytes[0];
  const isDer = tag === V_ASN1_UTCTIME || tag === V_ASN1_GENERALIZEDTIME;
  if (length > TIME_TEXT_MAX + (isDer ? 4 : 0))
    throw badTime(String.fromCharCode(...bytes.subarray(0, TIME_TEXT_MAX + 1)));
  copyIn(module, inScratch(module, TIME_SCRATCH_TEXT), bytes, length);
  if (!isDer) return staged(BY_TEXT, length);
  const textLength = running(module).wasm.time_unwrap_der(length);
  if (textLength < 0)
    throw new BioError("BAD_TIME", "Bad ASN.1 time: the DER element's length does not match its bytes");
  if (textLength > TIME_TEXT_MAX) throw badTime(stagedText(module, staged(tag, textLength)));
  return staged(tag, textLength);
}

function stageDate(module: TimeModule, given: Date): Staged {
  const date = new Date(Date.prototype.getTime.call(given));
  const year = date.getUTCFullYear();
  if (!(year >= 0 && year <= 9999)) {
    throw new BioError(
      "BAD_TIME",
      Number.isNaN(year) ? "The Date is invalid" : `The year ${year} is outside 0 to 9999`,
    );
  }
  const length = running(module).wasm.time_from_fields(
    year,
    date.getUTCMonth(),
    date.getUTCDate(),
    date.getUTCHours(),
    date.getUTCMinutes(),
    date.getUTCSeconds(),
  );
  return staged(BY_TEXT, length);
}

function stageObject(module: TimeModule, time: unknown): Staged {
  if (isBytes(time)) return stageBytes(module, time);
  // An Asn1Time is known by its shape, so one that was cloned or made by another copy of the package works.
  const { type, text } = (time ?? {}) as { type?: unknown; text?: unknown };
  if (typeof text === "string" && (type === "UTCTime" || type === "GeneralizedTime")) {
    return stageText(module, text, type === "UTCTime" ? V_ASN1_UTCTIME : V_ASN1_GENERALIZEDTIME);
  }
  if (time instanceof Date || tagOf(time) === "Date") return stageDate(module, time as Date);
  const date = typeof time === "number" ? "a Date (new Date takes Unix milliseconds)" : "a Date";
  throw wrongType("time", `an Asn1Time, ${date}, a string or a Uint8Array`, time);
}

/** Leaves the judging of the text to OpenSSL. */
export function stage(module: TimeModule, time: unknown): Staged {
  return typeof time === "string" ? stageText(module, time) : stageObject(module, time);
}
