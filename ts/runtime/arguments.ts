import { BioError } from "./error.js";

/** OpenSSL's sizes are C ints. */
export const LARGEST_SIZE = 0x7fffffff;

/** The built-in type of a value, whichever realm it is from. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

export function wrongType(name: string, expected: string, value: unknown): TypeError {
  return new TypeError(`${name} must be ${expected}, not ${tagOf(value)}`);
}

export function checkInteger(value: unknown, name: string, least = 0, most = LARGEST_SIZE): number {
  if (typeof value !== "number") throw wrongType(name, "a number", value);
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new BioError("INVALID_ARGUMENT", `${name} must be a whole number from ${least} to ${most}, not ${value}`);
}

export function checkFlag(value: unknown, name: string, absent = false): boolean {
  if (value === undefined) return absent;
  if (typeof value !== "boolean") throw wrongType(name, "a boolean", value);
  return value;
}

export function checkOptions<Options extends object>(options: Options | undefined): Partial<Options> {
  if (options === undefined) return {};
  if (typeof options !== "object" || options === null) throw wrongType("options", "an object", options);
  return options;
}

/** `files.map(readCertificates)` passes an index, and other callers other things, in the place of the options. */
export function optionIn(options: unknown, name: string): unknown {
  return typeof options === "object" ? (options as Record<string, unknown> | null)?.[name] : undefined;
}

export function isBytes(value: unknown): value is Uint8Array {
  return value instanceof Uint8Array || (ArrayBuffer.isView(value) && tagOf(value) === "Uint8Array");
}

function detached(name: string): BioError {
  return new BioError(
    "DETACHED",
    `${name} is detached: it was transferred, or it is an old view of a WasmBuffer (read .bytes again)`,
  );
}

/** Once it has met resizable arrays, Node 20's optimiser gives a detached array its old `length`, but no old byte. */
export function sizeOf(bytes: Uint8Array): number {
  return bytes[0] === undefined ? 0 : bytes.length;
}

/** A detached array looks empty, and would pass for one. It can't be written to, and no optimiser drops a write. */
export function checkAttached(bytes: Uint8Array, name: string): Uint8Array {
  try {
    if (sizeOf(bytes) === 0) bytes.set([]);
  } catch {
    throw detached(name);
  }
  return bytes;
}

/** A Uint8Array as it is, or one over an ArrayBuffer. */
export function checkBytes(value: unknown, name: string, expected: string): Uint8Array {
  if (isBytes(value)) return checkAttached(value, name);
  if (!tagOf(value).endsWith("ArrayBuffer")) throw wrongType(name, expected, value);
  try {
    return new Uint8Array(value as ArrayBuffer);
  } catch {
    throw detached(name);
  }
}
