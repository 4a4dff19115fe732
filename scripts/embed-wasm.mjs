// Usage: embed-wasm.mjs module.wasm
// Prints the module as TypeScript. The edge builds put an import of the file in its place.
import { readFileSync } from "node:fs";

const bytes = readFileSync(process.argv[2]);

/** The reverse of `unpack` in ts/runtime/module/source.ts. */
function pack() {
  const ranks = Array.from(bytes, (byte) => (byte < 67 || byte > 123 ? byte : byte < 101 ? byte + 23 : byte - 34));
  const digits = ranks.flatMap((rank) => (rank < 90 ? [rank] : [89 + Math.floor(rank / 90), rank % 90]));
  return Buffer.from(digits.map((digit) => digit + (digit < 2 ? 32 : digit < 59 ? 33 : 34))).toString();
}

console.log('import type { Source } from "../runtime/module/source.js";');
console.log(`export const WASM: Source = "${pack()}";`);
