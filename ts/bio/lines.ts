// BIO_gets deals in bytes; this makes whole characters of them.
import { STAGING_SIZE } from "../generated/abi.js";
import { BioError } from "../runtime/error.js";
import { copyOut } from "../runtime/heap.js";
import { tooSmall } from "../runtime/messages.js";
import { decodeStrictUtf8 } from "../runtime/text.js";
import type { Link } from "./link.js";
import { bioModule, wasm } from "./module.js";
import { checkNothingHeldBelow, fetch, giveBack, join, takeHeld } from "./reading.js";

const NEWLINE = 10;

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

/** Collects a line of at most `max` bytes in `chunks`. Returns the last result of BIO_gets, or 1. */
function collect(link: Link, max: number, chunks: Uint8Array[]): number {
  const { held } = link;
  if (held.length > 0) chunks.push(takeHeld(link, Math.min(max, held.indexOf(NEWLINE) + 1 || held.length)));
  let left = max - (chunks[0]?.length ?? 0);
  while (left > 0 && chunks.at(-1)?.at(-1) !== NEWLINE && !link.freed) {
    const size = Math.min(left, STAGING_SIZE - 1);
    const count = fetch(link, wasm().bio_gets, size + 1, (data, length) =>
      chunks.push(copyOut(bioModule, data, length)),
    );
    if (count <= 0) return count;
    left -= count;
    // Within a character, ask again: only that tells whether the rest may yet come.
    if (count < size && (chunks.at(-1)?.at(-1) ?? 0) < 0x80) break;
  }
  return 1;
}

function decode(bytes: Uint8Array): string {
  try {
    return decodeStrictUtf8(bytes);
  } catch (cause) {
    throw new BioError("BAD_TEXT", "The line is not UTF-8; its bytes are still there for read()", { cause });
  }
}

export function gets(link: Link, max: number): string | null {
  return link.run(() => {
    checkNothingHeldBelow(link);
    const chunks: Uint8Array[] = [];
    try {
      const last = collect(link, max, chunks);
      const line = join(chunks);
      const cut = last === 0 ? undefined : cutCharacter(line);
      const whole = line.length - (cut?.present ?? 0);
      if (cut !== undefined && whole === 0 && line.length === max)
        throw tooSmall(cut.size, "max is too small for the next character");
      const text = decode(line.subarray(0, whole));
      giveBack(link, line.subarray(whole), false);
      return whole === 0 && last < 0 ? null : text;
    } catch (error) {
      giveBack(link, join(chunks), true);
      throw error;
    }
  });
}
