// The room in which a search decodes. Most of what it decodes is short and comes to nothing, and an array of its own would cost more than the decoding.

const SLAB = 8192;

/** For a look at the first bytes of something. It holds most certificates whole. */
export const SCRATCH: Uint8Array = /* @__PURE__ */ new Uint8Array(6144);

let slab: ArrayBuffer | undefined;
let used = 0;

/** Zeroed bytes for passing use, never to be handed to a caller. */
export function allocate(size: number): Uint8Array {
  if (size > SLAB / 8) return new Uint8Array(size);
  if (slab === undefined || used + size > SLAB) [slab, used] = [new ArrayBuffer(SLAB), 0];
  used += size;
  return new Uint8Array(slab, used - size, size);
}

/** What was decoded may have been a private key, so nothing of it may stay reachable. */
export function clearRoom(): void {
  slab = undefined;
  // The engine keeps the text of the last match, as RegExp.input. A bundler would drop a new match whose result is unused.
  const zero = "".search(/^/);
  SCRATCH.fill(zero);
}
