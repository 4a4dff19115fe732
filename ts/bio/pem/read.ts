// Takes one PEM block from a chain. Until a block is whole, all the input stays unread.
import type { BioExports } from "../../generated/abi.js";
import { BioError } from "../../runtime/error.js";
import { view } from "../../runtime/memory/heap.js";
import { lineFetcher } from "../chain/lines.js";
import type { Link } from "../chain/link.js";
import { bioModule, wasm } from "../wasm-memory/module.js";
import { withCopy } from "../wasm-memory/staging.js";
import { badPem, decodePem, type PemBlock } from "./decode.js";
import type { Frame } from "./framing.js";

/** To be called once the block is consumed, so that the next call goes on after a damaged one. */
function orThrow(outcome: PemBlock | BioError): PemBlock {
  if (outcome instanceof BioError) throw outcome;
  return outcome;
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
    const { start, end, flaw } = frame;
    const outcome = flaw === undefined ? withCopy(queue.peek(end).subarray(start), decodePem) : badPem(flaw);
    queue.take(end).fill(0);
    return orThrow(outcome);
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
    const { start, end, flaw } = frame;
    const outcome = flaw === undefined ? decodePem(wasm().memory_unread(pointer) + start, end - start) : badPem(flaw);
    wasm().memory_consume(pointer, end);
    return orThrow(outcome);
  });
}
