// Usage: embed-wasm.mjs module.wasm
// Prints the module as TypeScript. The edge builds put an import of the file in its place.
import { readFileSync } from "node:fs";

// Hex, not base64: it keeps byte boundaries, so it is a sixth smaller once gzipped.
console.log(`export const WASM: string | WebAssembly.Module = "${readFileSync(process.argv[2], "hex")}";`);
