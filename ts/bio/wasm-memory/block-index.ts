// The blocks that users hold views of, found by address in constant time.
import type { Pointer } from "../../generated/abi.js";

interface Stretch {
  readonly pointer: Pointer;
  readonly size: number;
}

/** For each size's number of bits, the blocks by their address less that many bits. So a list has three at most. */
export class BlockIndex<Block extends Stretch> {
  readonly #levels = new Map<number, Map<number, Block[]>>();

  isEmpty = true;

  add(block: Block): void {
    this.isEmpty = false;
    if (block.size === 0 || this.has(block)) return;
    const bits = 32 - Math.clz32(block.size);
    const level = this.#levels.get(bits) ?? new Map<number, Block[]>();
    const key = block.pointer >>> bits;
    this.#levels.set(bits, level.set(key, [...(level.get(key) ?? []), block]));
  }

  has(block: Block): boolean {
    return this.around(block) === block;
  }

  around({ pointer, size }: Stretch): Block | undefined {
    const holdsIt = (block: Block): boolean => pointer >= block.pointer && pointer + size <= block.pointer + block.size;
    for (const [bits, level] of this.#levels) {
      const key = pointer >>> bits;
      const block = level.get(key)?.find(holdsIt) ?? level.get(key - 1)?.find(holdsIt);
      if (block !== undefined) return block;
    }
    return undefined;
  }

  clear(): void {
    this.#levels.clear();
    this.isEmpty = true;
  }
}
