import { checkAttached, checkBytes } from "../runtime/arguments.js";
import { BioError } from "../runtime/error.js";
import { Block, isWasmView } from "./block.js";
import { WasmBuffer } from "./wasm-buffer.js";

/** A caller's buffer, kept usable while linear memory grows or its WasmBuffer is freed. */
export class Output {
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
