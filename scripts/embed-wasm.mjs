// Usage: embed-wasm.mjs module.wasm
// Prints the module as TypeScript. The edge builds put an import of the file in its place.
import { readFileSync } from "node:fs";

const bytes = readFileSync(process.argv[2]);

/** The reverse of `unpack` in ts/runtime/module/source.ts. */
function pack() {
  const digits = [...bytes].flatMap((byte) => (byte < 90 ? [byte] : [89 + Math.floor(byte / 90), byte % 90]));
  return Buffer.from(digits.map((digit) => digit + (digit < 2 ? 32 : digit < 59 ? 33 : 34))).toString();
}

console.log('import type { Source } from "../runtime/module/source.js";');
console.log(`export const WASM: Source = "${pack()}";`);
