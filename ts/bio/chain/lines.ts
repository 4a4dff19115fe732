// Lines: as BIO_gets gives them in bytes, in whole characters, or only once they are whole.
import { BIO_C_FILE_SEEK, BIO_C_FILE_TELL, type BioExports } from "../../generated/abi.js";
import { LARGEST_SIZE } from "../../runtime/arguments.js";
import { BioError } from "../../runtime/error.js";
import { tooSmall } from "../../runtime/messages.js";
import { decodeStrictUtf8 } from "../../runtime/text.js";
import type { CallerBuffer } from "../wasm-memory/caller-bytes.js";
import { wasm } from "../wasm-memory/module.js";
import { NEWLINE } from "./byte-queue.js";
import { Line } from "./line.js";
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

function isDone(link: Link, line: Line): boolean {
  return line.left === 0 || line.lastByte === NEWLINE || link.freed;
}

/** What one BIO_gets would add to the line. Returns OpenSSL's last result, or 1. */
function collect(link: Link, line: Line): number {
  const { unread } = link;
  if (unread.kept > 0) {
    line.takeKept(unread);
    if (isDone(link, line)) return 1;
  }
  for (;;) {
    const { nextSize } = line;
    const count = line.fetch(unread);
    if (count < nextSize || isDone(link, line)) return count;
  }
}

/** Puts bytes back where they came from. A MemoryBio takes its own back, so that they can still be detached. */
function putBack(link: Link, bytes: Uint8Array, isFromMemory: boolean, precedesError: boolean): void {
  if (!isFromMemory) link.unread.giveBack(bytes, precedesError);
  else if (bytes.length > 0) link.ctrl(BIO_C_FILE_SEEK, link.ctrl(BIO_C_FILE_TELL) - bytes.length);
}

/** Runs a read of one line of `max` bytes at most. If it throws, what it has collected stays unread. */
function withLine<Result>(link: Link, max: number, read: (line: Line, isFromMemory: boolean) => Result): Result {
  const isFromMemory = link.traits.seeking === "memory" && link.unread.kept === 0;
  const line = new Line(max);
  try {
    return read(line, isFromMemory);
  } catch (error) {
    putBack(link, line.bytes, isFromMemory, true);
    throw error;
  } finally {
    line.release();
  }
}

/** For a chain that is running. */
export function getsInto(link: Link, output: CallerBuffer): number | null {
  const max = Math.min(output.bytes.length, LARGEST_SIZE) - 1;
  if (max < 0) throw tooSmall(1, "out has no room for the NUL");
  return withLine(link, max, (line) => {
    const last = collect(link, line);
    const count = line.size;
    // With no room for a byte, OpenSSL's 0 does not mean the end.
    if (count === 0 && last === 0 && max > 0) link.chain.checkWhole();
    const { bytes } = output;
    // A callback may have shrunk the caller's array.
    if (bytes.length <= count) throw new BioError("DETACHED", "out shrank during the read");
    line.copyTo(bytes);
    bytes[count] = 0;
    return count === 0 && last < 0 ? null : count;
  });
}

/** `collect`, asking again after a byte beyond ASCII: only that tells whether the rest of its character may yet come. */
function collectText(link: Link, line: Line): number {
  for (;;) {
    const last = collect(link, line);
    const mayBeCut = line.lastByte >= 0x80;
    if (last <= 0 || line.left === 0 || link.freed || !mayBeCut) return last;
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

/** For a chain that is running. */
export function gets(link: Link, max: number): string | null {
  return withLine(link, Math.min(max, LONGEST_LINE + 1), (line, isFromMemory) => {
    const last = collectText(link, line);
    const { bytes, size } = line;
    checkLineSize(size, max);
    if (size === 0 && last === 0) link.chain.checkWhole();
    const cut = last === 0 ? undefined : cutCharacter(bytes);
    const whole = size - (cut?.present ?? 0);
    if (cut !== undefined && whole === 0 && size === max)
      throw tooSmall(cut.size, "max is too small for the next character");
    const text = decodeLine(bytes.subarray(0, whole));
    putBack(link, bytes.subarray(whole), isFromMemory, false);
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
