const SLAB = 65_536;

let slab = /* @__PURE__ */ new ArrayBuffer(0);
let used = 0;

/** Zeroed bytes for passing use, never to be handed to a caller. A buffer of its own would cost a tenth of a read. */
export function allocate(size: number): Uint8Array {
  if (size > SLAB / 8) return new Uint8Array(size);
  if (used + size > slab.byteLength) [slab, used] = [new ArrayBuffer(SLAB), 0];
  used += size;
  return new Uint8Array(slab, used - size, size);
}
