// Usage: embed-wasm.mjs module.wasm VERSION.dat
// Checks the module's imports, and prints it as TypeScript with the facts of its build.
import { readFileSync } from "node:fs";

const EXPECTED_IMPORTS = ["host_memory_grew", "host_ctrl", "host_read", "host_write"];

const bytes = readFileSync(process.argv[2]);
const module = new WebAssembly.Module(bytes);

// Link-time optimisation can invent a call to a libc function after the linker has dropped it.
const unexpected = WebAssembly.Module.imports(module)
  .filter((entry) => entry.module !== "env" || !EXPECTED_IMPORTS.includes(entry.name))
  .map((entry) => `${entry.module}.${entry.name}`);
if (unexpected.length > 0) throw new Error(`unexpected wasm imports: ${unexpected.join(", ")}`);

const env = Object.fromEntries(EXPECTED_IMPORTS.map((name) => [name, () => 0]));
const buildId = new WebAssembly.Instance(module, { env }).exports.module_build_id();
const release = readFileSync(process.argv[3], "utf8");
const version = ["MAJOR", "MINOR", "PATCH"].map((part) => release.match(`${part}=(\\d+)`)[1]).join(".");

console.log(`/** The OpenSSL release that is compiled in. */
export const OPENSSL_VERSION: string = "${version}";
export const BUILD_ID: number = ${buildId};
export const WASM_HEX: string = "${bytes.toString("hex")}";`);
