// Usage: embed-wasm.mjs module.wasm
// Prints the module as TypeScript. The edge builds put an import of the file in its place.
import { readFileSync } from "node:fs";

const bytes = readFileSync(process.argv[2]);

/** The reverse of `unpack` in ts/runtime/module/source.ts. */
function pack() {
  const ranks = Array.from(bytes, (byte) => (byte < 70 || byte > 115 ? byte : byte < 97 ? byte + 19 : byte - 27));
  const digits = ranks.flatMap((rank) => (rank < 89 ? [rank] : [88 + Math.floor(rank / 89), rank % 89]));
  return Buffer.from(digits.map((digit) => digit + (digit < 57 ? 35 : 36))).toString();
}

console.log('import type { Source } from "../runtime/module/source.js";');
console.log(`export const WASM: Source = "${pack()}";`);
