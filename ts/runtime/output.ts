import { checkAttached, checkBytes } from "./arguments.js";
import { Block } from "./block.js";
import { BioError } from "./error.js";
import { isWasmView } from "./heap.js";
import { WasmBuffer } from "./wasm-buffer.js";

/** A caller's buffer, kept usable while linear memory grows or its WasmBuffer is freed. */
export class Output {
  readonly #target: Uint8Array | Block;
  #offset = 0;
  #size: number | undefined;

  constructor(out: unknown) {
    const target =
      out instanceof WasmBuffer ? out.block : checkBytes(out, "out", "a Uint8Array, an ArrayBuffer or a WasmBuffer");
    this.#target = target instanceof Block ? target.retain() : isWasmView(target) ? this.#blockUnder(target) : target;
  }

  #blockUnder(view: Uint8Array): Block {
    const block = Block.under(view);
    if (block === undefined)
      throw new BioError("INVALID_ARGUMENT", "out is a view of wasm memory outside any WasmBuffer");
    this.#offset = view.byteOffset - block.pointer;
    this.#size = view.length;
    return block.retain();
  }

  /** Good until the next call into wasm. */
  get bytes(): Uint8Array {
    const target = this.#target;
    return target instanceof Block ? target.view(this.#offset, this.#size) : checkAttached(target, "out");
  }

  release(): void {
    if (this.#target instanceof Block) this.#target.release();
  }
}
