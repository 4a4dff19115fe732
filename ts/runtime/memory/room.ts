// The room in which the readers decode. Most of what they decode is short, and an array of its own would cost more than the decoding.

const SLAB = 65_536;

let slab = /* @__PURE__ */ new Uint8Array(0);
/** Kept because asking a view for its buffer is slow. */
let buffer = /* @__PURE__ */ new ArrayBuffer(0);
let used = 0;

/** Zeroed bytes that last until `inRoom` ends, never to be handed to a caller. */
export function allocate(size: number): Uint8Array {
  if (size > SLAB / 8) return new Uint8Array(size);
  if (used + size > slab.length) {
    slab = new Uint8Array(SLAB);
    [buffer, used] = [slab.buffer, 0];
  }
  used += size;
  return new Uint8Array(buffer, used - size, size);
}

/**
 * Runs a reader, and wipes the slab that stays for the next one, since it may hold a private key. Other arrays are left to the collector.
 * A `pkcs12` function may read too, and what the outer reader holds must outlast that.
 */
export function inRoom<Result>(read: () => Result): Result {
  const [outerSlab, outerUsed] = [slab, used];
  try {
    return read();
  } finally {
    const kept = slab === outerSlab ? outerUsed : 0;
    // RegExp.input holds the text of the last match, which may be a key, so an empty text is matched in its place.
    // The result is used as the filler, since a bundler would otherwise drop the match.
    const zero = "".search(/^/);
    slab.fill(zero, kept, used);
    used = kept;
  }
}
