import {
  BIO_C_FILE_SEEK,
  BIO_C_FILE_TELL,
  BIO_CTRL_PENDING,
  type BioExports,
  type Pointer,
  STAGING_SIZE,
} from "../generated/abi.js";
import { LARGEST_SIZE } from "../runtime/arguments.js";
import { BioError } from "../runtime/error.js";
import { copyInto, copyOut } from "../runtime/heap.js";
import { checked } from "./failure.js";
import { type Link, NO_BYTES } from "./link.js";
import { bioModule, wasm } from "./module.js";
import type { Output } from "./output.js";
import { withStaging } from "./staging.js";

export function join(chunks: Uint8Array[]): Uint8Array {
  if (chunks.length === 1) return chunks[0] as Uint8Array;
  const whole = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    whole.set(chunk, offset);
    offset += chunk.length;
  }
  return whole;
}

export function takeHeld(link: Link, most: number): Uint8Array {
  const taken = link.held.slice(0, most);
  link.held = link.held.subarray(taken.length);
  return taken;
}

/** Makes `bytes` the start of the next read. */
export function giveBack(link: Link, bytes: Uint8Array, byError: boolean): void {
  if (bytes.length === 0 || link.freed) return;
  if (link.traits.seekable) link.ctrl(BIO_C_FILE_SEEK, link.ctrl(BIO_C_FILE_TELL) - bytes.length);
  else link.held = join([bytes, link.held]);
  link.heldByError = byError;
}

/** OpenSSL's filters can't see bytes held further down, and would read past them. */
export function checkNothingHeldBelow(link: Link): void {
  for (let below = link.next; below !== null; below = below.next) {
    if (below.held.length > 0)
      throw new BioError("IN_USE", "A BIO further down holds bytes from its own last read: read them from it first");
  }
}

/** One BIO_read or BIO_gets. Whatever it brought goes to `accept`, even if it then failed. */
export function fetch(
  link: Link,
  call: BioExports["bio_read"],
  size: number,
  accept: (data: Pointer, count: number) => void,
): number {
  let count = 0;
  return withStaging(
    size,
    (out) => {
      count = call(link.pointer, out, size);
      try {
        if (count > 0) accept(out, count);
      } finally {
        checked(count);
      }
      return count;
    },
    () => Math.max(count, 0),
  );
}

/** Reads `most` bytes in pieces as one BIO_read would; with `drain`, until there are no more. Returns the last result. */
function pull(link: Link, most: number, drain: boolean, accept: (data: Pointer, count: number) => void): number {
  checkNothingHeldBelow(link);
  const { datagram } = link.last.traits;
  // A datagram must be read in one piece.
  const piece = datagram ? Math.max(STAGING_SIZE, link.last.ctrl(BIO_CTRL_PENDING)) : STAGING_SIZE;
  for (let left = most; ; ) {
    const size = Math.min(left, piece);
    const count = fetch(link, wasm().bio_read, size, accept);
    left -= count;
    if (count <= 0 || left === 0 || datagram || link.freed || (count < size && !drain)) return count;
  }
}

export function read(link: Link, max: number | undefined): Uint8Array | null {
  return link.run(() => {
    if (max === 0) return new Uint8Array(0);
    const chunks = link.held.length > 0 ? [takeHeld(link, max ?? LARGEST_SIZE)] : [];
    // Reading on would meet the same error, and these bytes would never get out.
    if (chunks.length > 0 && (max !== undefined || link.heldByError)) return join(chunks);
    try {
      const last = pull(link, max ?? LARGEST_SIZE, max === undefined, (data, count) =>
        chunks.push(copyOut(bioModule, data, count)),
      );
      return last < 0 && chunks.length === 0 ? null : join(chunks);
    } catch (error) {
      giveBack(link, join(chunks), true);
      throw error;
    }
  });
}

export function readInto(link: Link, output: Output): number | null {
  return link.run(() => {
    const size = Math.min(output.bytes.length, LARGEST_SIZE);
    if (size === 0 || link.held.length > 0) {
      const held = takeHeld(link, size);
      output.bytes.set(held);
      return held.length;
    }
    let filled = 0;
    let unplaced = NO_BYTES;
    try {
      const last = pull(link, size, false, (data, count) => {
        try {
          // A callback may have transferred or shrunk the caller's array.
          if (output.bytes.length < filled + count) throw new BioError("DETACHED", "out shrank during the read");
        } catch (error) {
          unplaced = copyOut(bioModule, data, count);
          throw error;
        }
        copyInto(bioModule, output.bytes, filled, data, count);
        filled += count;
      });
      return last < 0 && filled === 0 ? null : filled;
    } catch (error) {
      giveBack(link, unplaced, true);
      if (filled > 0) giveBack(link, output.bytes.subarray(0, filled), true);
      throw error;
    }
  });
}
