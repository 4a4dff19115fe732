import type { Pointer } from "../../generated/abi.js";
import { LARGEST_SIZE } from "../../runtime/arguments.js";
import type { Bytes } from "../../runtime/bytes.js";
import { BioError } from "../../runtime/error.js";
import { copyInto, copyOut, view } from "../../runtime/memory/heap.js";
import type { CallerBuffer } from "../wasm-memory/caller-bytes.js";
import { bioModule, wasm } from "../wasm-memory/module.js";
import { join } from "./byte-queue.js";
import type { Link } from "./link.js";

/** Reads `most` bytes in pieces as one BIO_read would; with `drain`, until there are no more. Returns the last result. */
function pull(link: Link, most: number, drain: boolean, accept: (data: Pointer, count: number) => void): number {
  const { readSize, last } = link.chain;
  for (let left = most; ; ) {
    const size = Math.min(left, readSize);
    const count = link.unread.fetch(wasm().bio_read, size, accept);
    if (count === 0 && left === most) link.chain.checkWhole();
    left -= count;
    if (count <= 0 || left === 0 || last.traits.datagram || link.freed || (count < size && !drain)) return count;
  }
}

export function read(link: Link, max: number | undefined): Bytes | null {
  return link.runReading(() => {
    if (max === 0) return new Uint8Array(0);
    const { unread } = link;
    if (unread.kept > 0 && (max !== undefined || unread.precedesError)) return unread.claim().take(max);
    const chunks = unread.kept > 0 ? [unread.claim().take()] : [];
    try {
      const last = pull(link, max ?? LARGEST_SIZE, max === undefined, (data, count) =>
        chunks.push(copyOut(bioModule, data, count)),
      );
      if (last < 0 && chunks.length === 0) return null;
      return chunks.length === 1 ? (chunks[0] as Bytes) : join(chunks);
    } catch (error) {
      link.unread.giveBack(join(chunks), true);
      throw error;
    }
  });
}

/** For a chain that is running. */
export function readInto(link: Link, output: CallerBuffer): number | null {
  const size = Math.min(output.bytes.length, LARGEST_SIZE);
  if (size === 0) return 0;
  if (link.unread.kept > 0) {
    const kept = link.unread.claim().take(size);
    output.bytes.set(kept);
    return kept.length;
  }
  let filled = 0;
  try {
    const last = pull(link, size, false, (data, count) => {
      try {
        // A callback may have transferred or shrunk the caller's array.
        if (output.bytes.length < filled + count) throw new BioError("DETACHED", "out shrank during the read");
      } catch (error) {
        link.unread.giveBack(view(bioModule, data, count), true);
        throw error;
      }
      copyInto(bioModule, output.bytes, filled, data, count);
      filled += count;
    });
    return last < 0 && filled === 0 ? null : filled;
  } catch (error) {
    if (filled > 0) link.unread.giveBack(output.bytes.subarray(0, filled), true);
    throw error;
  }
}
