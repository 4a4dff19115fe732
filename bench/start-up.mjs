import { execFileSync } from "node:child_process";
import process from "node:process";
import { judge } from "./measure.mjs";

const RUNS = 31;

const command = [...(globalThis.Deno ? ["run", "--allow-read"] : []), "bench/first-call.mjs"];
const inFreshProcesses = (...args) =>
  Array.from({ length: RUNS }, () => JSON.parse(execFileSync(process.execPath, [...command, ...args])));
const [runs, floors] = [inFreshProcesses(), inFreshProcesses("floor")];
if (runs.some(({ length }) => length !== 24)) throw new Error("the first call gave other output");
const median = (name, of = runs) => of.map((run) => run[name]).sort((a, b) => a - b)[RUNS >> 1];

console.log(`\nStart-up, median of ${RUNS} fresh processes`);
for (const [name, of] of [
  ["ours", runs],
  ["an empty module with empty wasm", floors],
]) {
  console.log(
    `  ${name.padEnd(40)}${median("total", of).toFixed(2).padStart(12)} ms, of which the import ${median("importing", of).toFixed(2)}`,
  );
}
judge("import and first call", median("total"), "ms", 5, 2);
judge("wasm memory after the first call", median("heapBytes") / 1024, "KiB", 512, 256);
