// Arrays that a caller gives, which may be views of the linear memory that we grow and free.
import { checkAttached, checkBytes, checkOptions, LARGEST_SIZE, tagOf } from "../../runtime/arguments.js";
import { BioError } from "../../runtime/error.js";
import { utf8Encoder } from "../../runtime/text.js";
import { Block, isWasmView } from "./block.js";
import { WasmBuffer } from "./wasm-buffer.js";

/** TextEncoder would put U+FFFD in the place of half a pair. */
export function checkSurrogates(text: string, name: string): string {
  if (/\p{Surrogate}/u.test(text)) throw new BioError("BAD_TEXT", `${name} holds half of a surrogate pair`);
  return text;
}

export function checkData(data: unknown, name: string): Uint8Array {
  const bytes = checkBytes(data, name, "a Uint8Array or a string");
  if (bytes.length > LARGEST_SIZE) throw new BioError("INPUT_TOO_LARGE", `${name} must be smaller than 2 GiB`);
  return bytes;
}

/** A caller's data as bytes that stay valid while linear memory grows. */
export function toInput(data: unknown, name = "data"): Uint8Array {
  if (typeof data === "string") return utf8Encoder().encode(checkSurrogates(data, name));
  const bytes = checkData(data, name);
  return isWasmView(bytes) ? new Uint8Array(bytes) : bytes;
}

/** A caller's buffer, kept usable while linear memory grows or its WasmBuffer is freed. */
export class CallerBuffer {
  readonly #array: Uint8Array | undefined;
  readonly #block: Block | undefined;
  readonly #offset: number = 0;
  readonly #size: number | undefined;

  constructor(out: unknown) {
    if (!(out instanceof Uint8Array) && out instanceof WasmBuffer) {
      this.#block = out.block.retain();
      return;
    }
    const array = checkBytes(out, "out", "a Uint8Array, an ArrayBuffer or a WasmBuffer");
    if (!isWasmView(array) || array.length === 0) {
      this.#array = isWasmView(array) ? new Uint8Array(0) : array;
      return;
    }
    this.#block = Block.under(array)?.retain();
    if (this.#block === undefined)
      throw new BioError("INVALID_ARGUMENT", "out is a view of wasm memory outside any WasmBuffer");
    this.#offset = array.byteOffset - this.#block.pointer;
    this.#size = array.length;
  }

  /** Good until the next call into wasm. */
  get bytes(): Uint8Array {
    return this.#block?.view(this.#offset, this.#size) ?? checkAttached(this.#array as Uint8Array, "out");
  }

  release(): void {
    this.#block?.release();
  }
}

/** Tells the caller how much was taken before `error`, which may be a callback's own and of any type. */
export function noteWritten(error: unknown, written: number): void {
  if (typeof error === "object" && error !== null) Reflect.set(error, "written", written);
}

export function shrunk(name: string): BioError {
  return new BioError("DETACHED", `${name} was transferred or shrunk before all of it was written`);
}

/** Data in the place of a constructor's options would give an empty BIO without a word. */
export function checkNotData<Options extends object>(options: Options | undefined, remedy: string): Partial<Options> {
  if (options === undefined) return {};
  const given: unknown = options;
  const isData =
    typeof given === "string" || ArrayBuffer.isView(given) || Array.isArray(given) || given instanceof WasmBuffer;
  if (isData || tagOf(given).endsWith("ArrayBuffer"))
    throw new TypeError(`The argument is options, not data: to read bytes, ${remedy}`);
  return checkOptions(options);
}
