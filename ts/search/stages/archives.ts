import { excerpt, startsWith } from "../characters.js";
import type { Archive } from "../pieces.js";

const TAR_BLOCK = 512;

// biome-ignore-start lint/suspicious/noControlCharactersInRegex: these are binary formats
/** APPNOTE 4.3.7: a version, flags, a method, 16 bytes of times and sizes, two lengths, and the member's name. */
const ZIP_MEMBER =
  /^PK\x03\x04[\0-\x3f][\0-\x14]..[\0-\x14\x5d-\x63]\0.{16}(?:[^\0][\0-\x03]|\0[\x01-\x03])..[^\0-\x1f]/s;
/** Each by its first byte. */
const COMPRESSIONS: Partial<Record<number, [Archive, RegExp]>> = {
  31: ["gzip data", /^\x1f\x8b\x08[\0-\x1f]/],
  40: ["zstd data", /^\x28\xb5\x2f\xfd/],
  66: ["bzip2 data", /^BZh[1-9]1AY&SY/],
  253: ["xz data", /^\xfd7zXZ\0/],
};
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: as above

/** A program that reads archives holds their first bytes too, so those count only where a file may begin. */
export function archiveAt(bytes: Uint8Array, at: number, followsObject = false): Archive | undefined {
  const known = followsObject || at % TAR_BLOCK === 0 ? COMPRESSIONS[bytes[at] as number] : undefined;
  if (known?.[1].test(excerpt(bytes, at, at + 10))) return known[0];
  if (!startsWith("PK\x03\x04", bytes, at)) return undefined;
  return at === 0 || (bytes[at + 9] === 0 && ZIP_MEMBER.test(excerpt(bytes, at, at + 31)))
    ? "a zip archive"
    : undefined;
}

/** The first archive between the two places that begins the input or a member of a tar file; or else `limit`. */
export function findMember(bytes: Uint8Array, from: number, limit: number): number {
  let at = Math.ceil(from / TAR_BLOCK) * TAR_BLOCK;
  while (at < limit && archiveAt(bytes, at) === undefined) at += TAR_BLOCK;
  return Math.min(at, limit);
}
