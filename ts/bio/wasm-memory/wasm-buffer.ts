import { checkInteger } from "../../runtime/arguments.js";
import type { Bytes } from "../../runtime/bytes.js";
import { BioError } from "../../runtime/error.js";
import { BufferInWasm, type Place } from "../../time/buffer-in-wasm.js";
import { Block } from "./block.js";
import { dispose } from "./dispose.js";
import { Handle } from "./handle.js";

/** Keeps a buffer from being collected while a view that it gave out is in use. */
const owners = new WeakMap<Uint8Array, WasmBuffer>();

function release(block: Block): void {
  block.release();
}

/** Zeroed bytes in linear memory, which OpenSSL reads and writes with no copy. */
export class WasmBuffer extends BufferInWasm {
  readonly #block: Block;
  readonly #handle: Handle<Block>;

  constructor(size: number);
  /** @internal */
  constructor(block: Block);
  constructor(size: number | Block) {
    super();
    this.#block = size instanceof Block ? size : Block.allocate(checkInteger(size, "size"));
    this.#handle = new Handle(this, this.#block, release);
  }

  /** @internal */
  get block(): Block {
    if (this.#handle.released) throw new BioError("FREED", "This WasmBuffer was freed, or adopted by a MemoryBio");
    return this.#block;
  }

  /** @internal */
  locate(): Place {
    return this.block;
  }

  /** The number of bytes. */
  get size(): number {
    return this.block.size;
  }

  /** A view of the bytes. Read this anew after any call that allocates or frees: old views may be detached. */
  get bytes(): Bytes {
    const view = this.block.expose();
    owners.set(view, this);
    return view;
  }

  /** Wipes and releases the bytes, once no BIO uses them. A second call does nothing. */
  free(): void {
    this.#handle.release();
  }

  /** Calls `free()` at the end of a `using` block. */
  [dispose](): void {
    this.free();
  }
}
