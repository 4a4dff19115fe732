// Lines: as BIO_gets gives them in bytes, in whole characters, or only once they are whole.
import { BIO_C_FILE_SEEK, BIO_C_FILE_TELL, type BioExports, STAGING_SIZE } from "../../generated/abi.js";
import { LARGEST_SIZE } from "../../runtime/arguments.js";
import { BioError } from "../../runtime/error.js";
import { copyOut } from "../../runtime/memory/heap.js";
import { tooSmall } from "../../runtime/messages.js";
import { decodeStrictUtf8 } from "../../runtime/text.js";
import type { CallerBuffer } from "../wasm-memory/caller-bytes.js";
import { bioModule, wasm } from "../wasm-memory/module.js";
import { join, joinInto, NEWLINE, sizeOf } from "./byte-queue.js";
import type { Link } from "./link.js";

/** The longest string that V8 makes. */
const LONGEST_LINE = 0x1fffffe8;

/** If `bytes` ends within a UTF-8 character: how many of its bytes are there, and how many it has. */
function cutCharacter(bytes: Uint8Array): { present: number; size: number } | undefined {
  for (let present = 1; present <= 3; present++) {
    const byte = bytes.at(-present) ?? 0;
    if (byte >> 6 === 2) continue;
    const size = byte > 0xf4 ? 1 : byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : byte >= 0xc2 ? 2 : 1;
    return size > present ? { present, size } : undefined;
  }
  return undefined;
}

/** One BIO_gets of at most `max` bytes, whose pieces are added to `chunks`. Returns OpenSSL's last result, or 1. */
function collect(link: Link, max: number, chunks: Uint8Array[]): number {
  const { unread } = link;
  let left = max;
  const add = (chunk: Uint8Array): void => {
    chunks.push(chunk);
    left -= chunk.length;
  };
  const isDone = (): boolean => left === 0 || chunks.at(-1)?.at(-1) === NEWLINE || link.freed;
  if (unread.kept > 0) {
    add(unread.takeLine(max));
    if (isDone()) return 1;
  }
  for (;;) {
    const size = Math.min(left, STAGING_SIZE - 1);
    const count = unread.fetch(wasm().bio_gets, size + 1, (data, length) => add(copyOut(bioModule, data, length)));
    if (count < size || isDone()) return count;
  }
}

/** Puts bytes back where they came from. */
type Undo = (bytes: Uint8Array, precedesError: boolean) => void;

/** Runs a read of one line. If it throws, the `chunks` that it has collected stay unread. They are wiped either way. */
function withChunks<Result>(link: Link, read: (chunks: Uint8Array[], undo: Undo) => Result): Result {
  return link.runReading(() => {
    const chunks: Uint8Array[] = [];
    const isFromMemory = link.traits.seeking === "memory" && link.unread.kept === 0;
    // A MemoryBio takes its own bytes back, so that they can still be detached.
    const undo: Undo = (bytes, precedesError) => {
      if (!isFromMemory) link.unread.giveBack(bytes, precedesError);
      else if (bytes.length > 0) link.ctrl(BIO_C_FILE_SEEK, link.ctrl(BIO_C_FILE_TELL) - bytes.length);
    };
    try {
      return read(chunks, undo);
    } catch (error) {
      for (const chunk of chunks.reverse()) undo(chunk, true);
      throw error;
    } finally {
      for (const chunk of chunks) chunk.fill(0);
    }
  });
}

export function getsInto(link: Link, output: CallerBuffer): number | null {
  return withChunks(link, (chunks) => {
    const max = Math.min(output.bytes.length, LARGEST_SIZE) - 1;
    if (max < 0) throw tooSmall(1, "out has no room for the NUL");
    const last = collect(link, max, chunks);
    const count = sizeOf(chunks);
    // With no room for a byte, OpenSSL's 0 does not mean the end.
    if (count === 0 && last === 0 && max > 0) link.chain.checkWhole();
    const { bytes } = output;
    // A callback may have shrunk the caller's array.
    if (bytes.length <= count) throw new BioError("DETACHED", "out shrank during the read");
    joinInto(bytes, chunks);
    bytes[count] = 0;
    return count === 0 && last < 0 ? null : count;
  });
}

/** `collect`, asking again after a byte beyond ASCII: only that tells whether the rest of its character may yet come. */
function collectText(link: Link, max: number, chunks: Uint8Array[]): number {
  for (let left = max; ; ) {
    const known = chunks.length;
    const last = collect(link, left, chunks);
    left -= sizeOf(chunks.slice(known));
    const mayBeCut = (chunks.at(-1)?.at(-1) ?? 0) >= 0x80;
    if (last <= 0 || left === 0 || link.freed || !mayBeCut) return last;
  }
}

export function checkLineSize(size: number, max: number): void {
  if (size > max) throw tooSmall(size, "max is too small for the line, which is still there");
  if (size <= LONGEST_LINE) return;
  throw new BioError(
    "INPUT_TOO_LARGE",
    "The line is too long for a string (512 MiB); its bytes are still there for read()",
  );
}

export function decodeLine(bytes: Uint8Array): string {
  const line = decodeStrictUtf8(bytes);
  if (line === undefined) throw new BioError("BAD_TEXT", "The line is not UTF-8; its bytes are still there for read()");
  return line;
}

export function gets(link: Link, max: number): string | null {
  return withChunks(link, (chunks, undo) => {
    const last = collectText(link, Math.min(max, LONGEST_LINE + 1), chunks);
    const line = chunks.length === 1 ? (chunks[0] as Uint8Array) : join(chunks);
    checkLineSize(line.length, max);
    if (line.length === 0 && last === 0) link.chain.checkWhole();
    const cut = last === 0 ? undefined : cutCharacter(line);
    const whole = line.length - (cut?.present ?? 0);
    if (cut !== undefined && whole === 0 && line.length === max)
      throw tooSmall(cut.size, "max is too small for the next character");
    const text = decodeLine(line.subarray(0, whole));
    undo(line.subarray(whole), false);
    return whole === 0 && last < 0 ? null : text;
  });
}

/** Where BIO_gets works, it is used, since it takes no more than the line. */
export function lineFetcher(link: Link): BioExports["bio_read"] {
  const first = link.onward.find(({ traits }) => traits.hasLines || traits.transforms || !traits.filter);
  return first?.traits.hasLines ? wasm().bio_gets : wasm().bio_read;
}

/** Reads until a whole line is kept. Returns its size; 0 at the end; null if there is none yet. */
function keepLine(link: Link, max: number): number | null {
  const queue = link.unread.claim();
  const call = lineFetcher(link);
  while (queue.lineSize() === 0) {
    checkLineSize(queue.size, max);
    const count = link.freed ? -1 : link.unread.keep(call);
    if (count < 0) return null;
    if (count > 0) continue;
    link.chain.checkWhole();
    return queue.size;
  }
  return queue.lineSize();
}

export function readLine(link: Link, max: number): string | null {
  return link.runReading(() => {
    const { unread } = link;
    if (link.chain.last.traits.datagram) throw new BioError("UNSUPPORTED", "Datagrams have no lines: use read");
    try {
      const size = keepLine(link, max);
      if (size === null) return null;
      checkLineSize(size, max);
      const line = decodeLine(unread.claim().peek(size));
      unread.claim().take(size);
      wasm().bio_clear_retry(link.pointer);
      return line;
    } catch (error) {
      // Only an error from below stands between these bytes and the rest.
      unread.precedesError = !(
        error instanceof BioError && /^(BAD_TEXT|BUFFER_TOO_SMALL|INPUT_TOO_LARGE)$/.test(error.code)
      );
      throw error;
    }
  });
}
