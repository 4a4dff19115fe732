import { type Pointer, SIZE_OF_SPAN, SPAN_DATA, SPAN_LENGTH, SPAN_SECURE, SPAN_STORAGE } from "../../generated/abi.js";
import type { Bytes } from "../../runtime/bytes.js";
import { readInt, view } from "../../runtime/memory/heap.js";
import { giveBackMemory, running } from "../../runtime/module/module.js";
import { BlockIndex } from "./block-index.js";
import { checked } from "./failure.js";
import { bioModule, wasm } from "./module.js";
import { withStaging } from "./staging.js";

const exposed = /* @__PURE__ */ new BlockIndex<Block>();

export function isWasmView(bytes: Uint8Array): boolean {
  // Asking a view for its buffer is slow, and most programs never hold one of ours.
  return !exposed.isEmpty && bytes.buffer === running(bioModule).buffer;
}

/** A stretch of a BUF_MEM that lives for as long as anything uses it. */
export class Block {
  readonly module = bioModule;
  readonly storage: Pointer;
  readonly pointer: Pointer;
  readonly size: number;
  readonly secure: boolean;
  #users = 1;

  private constructor(span: Pointer) {
    this.storage = readInt(bioModule, span + SPAN_STORAGE);
    this.pointer = readInt(bioModule, span + SPAN_DATA);
    this.size = readInt(bioModule, span + SPAN_LENGTH);
    this.secure = readInt(bioModule, span + SPAN_SECURE) !== 0;
  }

  /** Takes over the `struct span` that `fill` writes. */
  static from(fill: (span: Pointer) => number): Block {
    return withStaging(SIZE_OF_SPAN, (span) => {
      checked(fill(span));
      return new Block(span);
    });
  }

  static allocate(size: number): Block {
    return Block.from((span) => wasm().buffer_new(size, span));
  }

  /** The block that a user's view of linear memory lies in. */
  static under(bytes: Uint8Array): Block | undefined {
    return exposed.around({ pointer: bytes.byteOffset, size: bytes.length });
  }

  get shared(): boolean {
    return this.#users > 1;
  }

  view(offset = 0, size = this.size): Bytes {
    return view(bioModule, this.pointer + offset, size);
  }

  expose(): Bytes {
    exposed.add(this);
    return this.view();
  }

  retain(): this {
    this.#users++;
    return this;
  }

  release(): void {
    if (--this.#users > 0) return;
    this.revokeViews();
    wasm().buffer_free(this.storage);
    giveBackMemory(bioModule);
  }

  /** A write through a leftover view would corrupt the heap. Growing by nothing detaches every view. */
  revokeViews(): void {
    if (!exposed.has(this)) return;
    wasm().memory.grow(0);
    exposed.clear();
  }
}
