import { ASN1_DTFLGS_ISO8601, ASN1_DTFLGS_RFC822 } from "../generated/abi.js";
import { checkBytes, checkFlag, checkOptions, sizeOf } from "../runtime/arguments.js";
import { tooSmall } from "../runtime/messages.js";
import { running } from "../runtime/module/module.js";
import type { TimeInput } from "./asn1-time.js";
import { badTime } from "./bad-time.js";
import { BufferInWasm } from "./buffer-in-wasm.js";
import { timeModule } from "./module.js";
import { printed, printToScratch, printToString } from "./printing.js";
import { lengthOf, stage, stagedText, typeOf } from "./scratch.js";

/** The options of `formatTime`, and of a BIO's `printTime`. */
export interface FormatOptions {
  /** "rfc822" (the default): `Feb  3 00:55:52 2015 GMT`. "iso8601": `2015-02-03 00:55:52Z`. */
  format?: "rfc822" | "iso8601" | undefined;
}

/** The options of `printTime`. */
export interface PrintOptions extends FormatOptions {
  /** Cut the text to `out.length - 1` bytes and end it with a NUL, which is not counted. */
  cString?: boolean | undefined;
}

export function flagsFor(options: FormatOptions | undefined): number {
  if (options === undefined) return ASN1_DTFLGS_RFC822;
  const { format = "rfc822" } = checkOptions(options);
  if (format !== "rfc822" && format !== "iso8601") throw new TypeError('format must be "rfc822" or "iso8601"');
  return format === "iso8601" ? ASN1_DTFLGS_ISO8601 : ASN1_DTFLGS_RFC822;
}

function countToKeep(length: number, capacity: number, cString: boolean): number {
  if (cString ? capacity === 0 : length > capacity) throw tooSmall(cString ? length + 1 : length);
  return cString ? Math.min(length, capacity - 1) : length;
}

function printInPlace(time: TimeInput, out: BufferInWasm, flags: number, cString: boolean): number {
  const { module, pointer, size } = out.locate();
  const staged = stage(module, time);
  // A getter on `time` could have freed the buffer.
  if (typeof time !== "string") out.locate();
  const { wasm, HEAPU8 } = running(module);
  const room = cString ? Math.max(size - 1, 0) : size;
  const length = wasm.buffer_print_time(typeOf(staged), lengthOf(staged), flags, pointer, room, Number(cString));
  if (length < 0) throw badTime(stagedText(module, staged));
  const count = countToKeep(length, size, cString);
  if (cString) HEAPU8[pointer + count] = 0;
  return count;
}

/**
 * Runs ASN1_TIME_print_ex into `out` and returns the bytes written, touching no others. After any throw `out` is unchanged.
 *
 * @param time - ASN.1 text such as "150203005552Z", its bytes or DER, a Date or an Asn1Time.
 * @param out - Your buffer. 24 bytes hold any time with no fraction.
 * @param options - `format` chooses ISO 8601, and `cString` cuts the text to fit and adds a NUL.
 * @throws {BioError} BAD_TIME if OpenSSL can't print it; BUFFER_TOO_SMALL, with `required`, if it doesn't fit.
 * @example
 * ```js
 * import { printTime } from "openssl-bio";
 *
 * const out = new Uint8Array(32);
 * const length = printTime("150203005552Z", out);
 * console.log(new TextDecoder().decode(out.subarray(0, length))); // Feb  3 00:55:52 2015 GMT
 * ```
 */
export function printTime(time: TimeInput, out: Uint8Array | ArrayBufferLike, options?: PrintOptions): number;
/** Runs ASN1_TIME_print_ex straight into a WasmBuffer, with no copy, and returns the bytes written. */
export function printTime(
  time: TimeInput,
  out: Uint8Array | ArrayBufferLike | BufferInWasm,
  options?: PrintOptions,
): number;
export function printTime(
  time: TimeInput,
  out: Uint8Array | ArrayBufferLike | BufferInWasm,
  options?: PrintOptions,
): number {
  const flags = options === undefined ? ASN1_DTFLGS_RFC822 : flagsFor(options);
  const cString = options !== undefined && checkFlag(options.cString, "cString");
  const isPlain = out instanceof Uint8Array && sizeOf(out) > 0;
  if (!isPlain && out instanceof BufferInWasm) return printInPlace(time, out, flags, cString);
  const bytes = isPlain ? out : checkBytes(out, "out", "a Uint8Array, an ArrayBuffer or a WasmBuffer");
  const count = countToKeep(printToScratch(timeModule, time, flags), bytes.length, cString);
  bytes.set(printed(count));
  if (cString) bytes[count] = 0;
  return count;
}

/**
 * The text that ASN1_TIME_print_ex prints.
 *
 * @param time - ASN.1 text such as "150203005552Z", its bytes or DER, a Date or an Asn1Time.
 * @param options - `format` chooses ISO 8601.
 * @throws {BioError} BAD_TIME if OpenSSL can't print it.
 * @example
 * ```js
 * import { formatTime } from "openssl-bio";
 *
 * console.log(formatTime(new Date(0))); // Jan  1 00:00:00 1970 GMT
 * ```
 */
export function formatTime(time: TimeInput, options?: FormatOptions): string {
  return printToString(time, flagsFor(options));
}
