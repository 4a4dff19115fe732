// The room in which a search decodes. Most of what it decodes is short and comes to nothing, and an array of its own would cost more than the decoding.

const SLAB = 65_536;

/** For a look at the first bytes of something. It holds most certificates whole. */
export const SCRATCH: Uint8Array = /* @__PURE__ */ new Uint8Array(6144);

let slab = /* @__PURE__ */ new ArrayBuffer(0);
let used = 0;

/** Zeroed bytes that last until the search ends, never to be handed to a caller. */
export function allocate(size: number): Uint8Array {
  if (size > SLAB / 8) return new Uint8Array(size);
  if (used + size > slab.byteLength) [slab, used] = [new ArrayBuffer(SLAB), 0];
  used += size;
  return new Uint8Array(slab, used - size, size);
}

/**
 * Returns a function that wipes all that is decoded from now on, which may be a private key.
 * A `pkcs12` function may search too, and what the outer search holds must outlast that.
 */
export function enterRoom(): () => void {
  const [outerSlab, outerUsed] = [slab, used];
  return () => {
    const kept = slab === outerSlab ? outerUsed : 0;
    // The engine keeps the text of the last match, as RegExp.input. A bundler would drop a new match whose result is unused.
    const zero = "".search(/^/);
    new Uint8Array(slab).fill(zero, kept, used);
    SCRATCH.fill(zero);
    used = kept;
  };
}
