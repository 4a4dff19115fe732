// Room to decode the first bytes of something, and see what it is. Most such looks come to nothing, so they allocate nothing.

/** It holds most certificates whole. */
export const SCRATCH: Uint8Array = /* @__PURE__ */ new Uint8Array(6144);
/** What was looked at may have been a private key. */
export function wipeScratch(): void {
  // The engine keeps the text of the last match, as RegExp.input. A bundler would drop a new match whose result is unused.
  const zero = "".search(/^/);
  SCRATCH.fill(zero);
}
