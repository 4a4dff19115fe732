import { checkBytes, checkFlag, checkOptions } from "../runtime/arguments.js";
import type { Block } from "../runtime/block.js";
import { tooSmall } from "../runtime/failure.js";
import { copyInto, readText } from "../runtime/heap.js";
import { runtime } from "../runtime/instance.js";
import { WasmBuffer } from "../runtime/wasm-buffer.js";
import type { TimeInput } from "./asn1-time.js";
import { badTime } from "./bad-time.js";
import { lengthOf, PRINTED, stage, stagedText, typeOf } from "./scratch.js";

export interface FormatOptions {
  /** "rfc822" (the default): `Feb  3 00:55:52 2015 GMT`. "iso8601": `2015-02-03 00:55:52Z`. */
  format?: "rfc822" | "iso8601" | undefined;
}

export interface PrintOptions extends FormatOptions {
  /** Cut the text to `out.length - 1` bytes and end it with a NUL, which is not counted. */
  cString?: boolean | undefined;
}

/** `enum overflow` in wasm/sink.h. */
const DROP = 0;
const CUT = 1;

/** ASN1_DTFLGS_RFC822 or ASN1_DTFLGS_ISO8601. */
function flagsFor(options: FormatOptions | undefined): number {
  if (options === undefined) return 0;
  const { format = "rfc822" } = checkOptions(options);
  if (format !== "rfc822" && format !== "iso8601") throw new TypeError('format must be "rfc822" or "iso8601"');
  return format === "iso8601" ? 1 : 0;
}

/** Leaves the text at PRINTED and returns its length. */
function printToScratch(time: TimeInput, flags: number): number {
  const staged = stage(time);
  const length = runtime().wasm.time_print(typeOf(staged), lengthOf(staged), flags);
  if (length < 0) throw badTime(stagedText(staged));
  return length;
}

function countToKeep(length: number, capacity: number, cString: boolean): number {
  if (cString ? capacity === 0 : length > capacity) throw tooSmall(cString ? length + 1 : length);
  return cString ? Math.min(length, capacity - 1) : length;
}

function printInPlace(time: TimeInput, out: WasmBuffer, flags: number, cString: boolean): number {
  const staged = stage(time);
  const { pointer, size }: Block = out.block;
  const { wasm, HEAPU8 } = runtime();
  const room = cString ? Math.max(size - 1, 0) : size;
  const length = wasm.time_print_into(typeOf(staged), lengthOf(staged), flags, pointer, room, cString ? CUT : DROP);
  if (length < 0) throw badTime(stagedText(staged));
  const count = countToKeep(length, size, cString);
  if (cString) HEAPU8[pointer + count] = 0;
  return count;
}

/**
 * Runs ASN1_TIME_print_ex into `out` and returns the bytes written, touching no others. If `out`
 * is too small it throws BUFFER_TOO_SMALL with `required`. After any throw `out` is unchanged.
 */
export function printTime(time: TimeInput, out: Uint8Array | ArrayBuffer | WasmBuffer, options?: PrintOptions): number {
  const flags = flagsFor(options);
  const cString = checkFlag(options?.cString, "cString");
  if (!(out instanceof Uint8Array) && out instanceof WasmBuffer) return printInPlace(time, out, flags, cString);
  const bytes = checkBytes(out, "out", "a Uint8Array, an ArrayBuffer or a WasmBuffer");
  const count = countToKeep(printToScratch(time, flags), bytes.length, cString);
  copyInto(bytes, 0, runtime().timeScratch + PRINTED, count);
  if (cString) bytes[count] = 0;
  return count;
}

/** The text that ASN1_TIME_print_ex prints. */
export function formatTime(time: TimeInput, options?: FormatOptions): string {
  const length = printToScratch(time, flagsFor(options));
  return readText(runtime().timeScratch + PRINTED, length);
}
