import { excerpt, startsWith } from "../characters.js";

const TAR_BLOCK = 512;

// biome-ignore-start lint/suspicious/noControlCharactersInRegex: these are binary formats
/** APPNOTE 4.3.7: a version, flags, a method, 16 bytes of times and sizes, two lengths, and the member's name. */
const ZIP_MEMBER =
  /^PK\x03\x04[\0-\x3f][\0-\x14]..[\0-\x14\x5d-\x63]\0.{16}(?:[^\0][\0-\x03]|\0[\x01-\x03])..[^\0-\x1f]/s;
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: as above

/** A program that reads archives holds their first bytes too, so only at the start of a file are those enough. */
export function archiveAt(bytes: Uint8Array, at: number): "zip" | "gzip" | undefined {
  if (at % TAR_BLOCK === 0 && startsWith("\x1f\x8b\x08", bytes, at) && (bytes[at + 3] ?? 0xff) < 0x20) return "gzip";
  if (!startsWith("PK\x03\x04", bytes, at)) return undefined;
  return at === 0 || (bytes[at + 9] === 0 && ZIP_MEMBER.test(excerpt(bytes, at, at + 31))) ? "zip" : undefined;
}
