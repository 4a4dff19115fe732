import type { Pointer } from "./abi.js";
import { checked } from "./failure.js";
import { result } from "./heap.js";
import { refreshViews, runtime } from "./instance.js";

/** The blocks that users hold views of. */
const exposed = new Set<Block>();

/** A stretch of a BUF_MEM that lives for as long as anything uses it. */
export class Block {
  readonly storage: Pointer = result(0);
  readonly pointer: Pointer = result(1);
  readonly size: number = result(2);
  readonly secure: boolean;
  #users = 1;

  /** Takes over the `struct span` that the last call left in the results area. */
  constructor(secure: boolean) {
    this.secure = secure;
  }

  static allocate(size: number): Block {
    const { wasm, results } = runtime();
    checked(wasm.buffer_new(size, results));
    return new Block(false);
  }

  /** The block that a user's view of linear memory lies in. */
  static under(view: Uint8Array): Block | undefined {
    const start = view.byteOffset;
    for (const block of exposed) {
      if (start >= block.pointer && start + view.length <= block.pointer + block.size) return block;
    }
    return undefined;
  }

  get shared(): boolean {
    return this.#users > 1;
  }

  view(offset = 0, size = this.size): Uint8Array {
    return new Uint8Array(runtime().buffer, this.pointer + offset, size);
  }

  expose(): Uint8Array {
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
    runtime().wasm.buffer_free(this.storage);
  }

  /** A write through a leftover view would corrupt the heap. Growing by nothing detaches every view. */
  revokeViews(): void {
    if (!exposed.delete(this)) return;
    runtime().wasm.memory.grow(0);
    refreshViews();
  }
}
