// Usage: embed-wasm.mjs module.wasm hex|packed
// Prints the module as TypeScript. The edge builds put an import of the file in its place.
// Both forms keep byte boundaries, which base64 doesn't: so they are a sixth smaller once gzipped.
import { readFileSync } from "node:fs";

const [file, form] = process.argv.slice(2);
const bytes = readFileSync(file);

/** The reverse of ts/bio/unpack.ts. */
function pack() {
  const digits = [...bytes].flatMap((byte) => (byte < 89 ? [byte] : [88 + Math.floor(byte / 89), byte % 89]));
  return Buffer.from(digits.map((digit) => digit + (digit < 57 ? 35 : 36))).toString();
}

console.log('import type { Source } from "../runtime/source.js";');
if (form === "packed") console.log('import { unpack } from "../bio/unpack.js";');
console.log(
  `export const WASM: Source = ${form === "packed" ? `() => unpack("${pack()}")` : `"${bytes.toString("hex")}"`};`,
);
