// Takes one PEM block from a chain. Until a block is whole, all the input stays unread.
import type { BioExports } from "../../generated/abi.js";
import { BioError } from "../../runtime/error.js";
import { view } from "../../runtime/memory/heap.js";
import { lineFetcher } from "../chain/lines.js";
import type { Link } from "../chain/link.js";
import { bioModule, wasm } from "../wasm-memory/module.js";
import { badPem, decodePem, type PemBlock } from "./decode.js";
import type { Frame } from "./framing.js";

/** Decodes the block, and calls `consume` even if it is damaged, so that the next call goes on after it. */
function takeBlock(unread: Uint8Array, { start, end, flaw }: Frame, consume: () => void): PemBlock {
  const text = unread.slice(start, end);
  try {
    const outcome = flaw === undefined ? decodePem(text) : badPem(flaw);
    consume();
    if (outcome instanceof BioError) throw outcome;
    return outcome;
  } finally {
    text.fill(0);
  }
}

/** One more read, to be kept. Returns OpenSSL's result. */
function keepMore(link: Link, call: BioExports["bio_read"]): number {
  try {
    const count = link.unread.keep(call);
    if (count === 0) link.chain.checkWhole();
    return count;
  } catch (error) {
    link.unread.precedesError = true;
    throw error;
  }
}

/** Reads until a whole block is kept. Returns undefined if there is none yet, and at the end. */
function keepBlock(link: Link): Frame | undefined {
  const queue = link.unread.claim();
  const call = lineFetcher(link);
  for (let hasEnded = false; ; ) {
    const frame = link.unread.framing.find(`kept ${queue.changes}`, queue.peek(), hasEnded);
    if (frame !== undefined || hasEnded || link.freed) return frame;
    const count = keepMore(link, call);
    if (count < 0) return undefined;
    hasEnded = count === 0;
  }
}

export function readPem(link: Link): PemBlock | null {
  return link.runReading(() => {
    if (link.chain.last.traits.datagram) throw new BioError("UNSUPPORTED", "Datagrams have no PEM blocks: use read");
    const frame = keepBlock(link);
    if (frame === undefined) return null;
    wasm().bio_clear_retry(link.pointer);
    const queue = link.unread.claim();
    return takeBlock(queue.peek(), frame, () => queue.take(frame.end).fill(0));
  });
}

/** For a MemoryBio, in which half a block stays where it is. `written` counts all the bytes that it has taken. */
export function readPemInPlace(link: Link, written: number): PemBlock | null {
  return link.run(() => {
    const { pointer, unread } = link;
    const pending = wasm().memory_pending(pointer);
    const bytes = view(bioModule, wasm().memory_unread(pointer), pending);
    const find = (hasEnded: boolean): Frame | undefined => unread.framing.find(`${written - pending}`, bytes, hasEnded);
    let frame = find(false);
    // Asked for a line beyond its last byte, the BIO says whether more may come, and sets its retry flags.
    if (frame === undefined && wasm().memory_line_size(pointer, pending) >= 0) {
      link.chain.checkWhole();
      frame = find(true);
    }
    if (frame === undefined) return null;
    const { end } = frame;
    return takeBlock(bytes, frame, () => wasm().memory_consume(pointer, end));
  });
}
