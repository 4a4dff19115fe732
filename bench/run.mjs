// Usage: run.mjs [SUBJECT...], from the project's root, under Node, Deno or Bun.
import { cpus } from "node:os";
import process from "node:process";
import { OPENSSL_VERSION } from "../dist/index.js";
import { printVerdicts } from "./measure.mjs";

// Certificates come before any WasmBuffer is freed: once a process has detached a buffer, V8 reads all arrays slower.
const SUBJECTS = ["sizes", "start-up", "certificates", "times", "search", "refusals", "bytes", "scaling"];

const { bun, deno, node } = process.versions;
console.log(
  `${bun ? `Bun ${bun}` : deno ? `Deno ${deno}` : `Node ${node}`}, OpenSSL ${OPENSSL_VERSION}, ${cpus()[0].model}`,
);
const asked = process.argv.slice(2);
for (const subject of asked.length > 0 ? asked : SUBJECTS) await import(`./${subject}.mjs`);
printVerdicts();
