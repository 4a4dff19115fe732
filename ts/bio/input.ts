import { checkBytes, checkOptions, LARGEST_SIZE, tagOf } from "../runtime/arguments.js";
import { BioError } from "../runtime/error.js";
import { utf8Encoder } from "../runtime/text.js";
import { Block, isWasmView } from "./block.js";
import { Output } from "./output.js";
import { WasmBuffer } from "./wasm-buffer.js";

function encode(text: string, name: string): Uint8Array {
  // TextEncoder would put U+FFFD in its place.
  if (/\p{Surrogate}/u.test(text)) throw new BioError("BAD_TEXT", `${name} holds half of a surrogate pair`);
  return utf8Encoder().encode(text);
}

function toBytes(data: unknown, name: string): Uint8Array {
  const bytes = typeof data === "string" ? encode(data, name) : checkBytes(data, name, "a Uint8Array or a string");
  if (bytes.length > LARGEST_SIZE) throw new BioError("INPUT_TOO_LARGE", `${name} must be smaller than 2 GiB`);
  return bytes;
}

/** A caller's data as bytes that stay valid while linear memory grows. */
export function toInput(data: unknown, name = "data"): Uint8Array {
  const bytes = toBytes(data, name);
  return isWasmView(bytes) ? new Uint8Array(bytes) : bytes;
}

/** A caller's data that is read in pieces, while linear memory may grow and callbacks may run. */
export class Input {
  readonly size: number;
  readonly #bytes: Uint8Array;
  readonly #inWasm: Output | undefined;

  constructor(data: unknown) {
    const bytes = toBytes(data, "data");
    const isView = isWasmView(bytes);
    this.size = bytes.length;
    this.#inWasm = isView && Block.under(bytes) !== undefined ? new Output(bytes) : undefined;
    this.#bytes = isView && this.#inWasm === undefined ? new Uint8Array(bytes) : bytes;
  }

  /** Good until the next call into wasm. */
  from(start: number): Uint8Array {
    const bytes = this.#inWasm?.bytes ?? this.#bytes;
    if (bytes.length < this.size) throw shrunk("data");
    return start === 0 ? bytes : bytes.subarray(start);
  }

  release(): void {
    this.#inWasm?.release();
  }
}

export function shrunk(name: string): BioError {
  return new BioError("DETACHED", `${name} was transferred or shrunk before all of it was written`);
}

/** Data in the place of a constructor's options would give an empty BIO without a word. */
export function checkNotData<Options extends object>(options: Options | undefined, remedy: string): Partial<Options> {
  const given: unknown = options;
  const isData =
    typeof given === "string" || ArrayBuffer.isView(given) || Array.isArray(given) || given instanceof WasmBuffer;
  if (isData || tagOf(given).endsWith("ArrayBuffer"))
    throw new TypeError(`The argument is options, not data: to read bytes, ${remedy}`);
  return checkOptions(options);
}
