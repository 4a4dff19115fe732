// Packages are imported by name from a project of their own, since finding them is part of the cost.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { PACKAGE, report } from "../measure.mjs";

const RUNS = 101;

const project = mkdtempSync(join(tmpdir(), "openssl-bio-start-up-"));
for (const name of ["dist", "package.json"])
  cpSync(join(PACKAGE, name), join(project, "node_modules/openssl-bio", name), { recursive: true });
cpSync("bench/empty-wasm", join(project, "node_modules/empty-wasm"), { recursive: true });
cpSync("bench/first-call.mjs", join(project, "first-call.mjs"));
writeFileSync(join(project, "package.json"), "{}");

const pem = readFileSync("tests/fixtures/leaf.pem", "utf8");
const EXPECTED = {
  "openssl-bio/time": 24,
  "empty-wasm": 0,
  "openssl-bio/x509": "Feb  3 00:55:52 2028 GMT",
  "openssl-bio/certificates": "Feb  3 00:55:52 2028 GMT",
  "node:crypto": "Feb  3 00:55:52 2028 GMT",
  "openssl-bio": 24,
};

const command = [...(globalThis.Deno ? ["run", "--allow-read"] : []), "first-call.mjs"];
const runs = Object.fromEntries(Object.keys(EXPECTED).map((name) => [name, []]));
try {
  // By turns, so that a busy machine slows all alike.
  for (let turn = 0; turn < RUNS; turn++) {
    for (const [name, expected] of Object.entries(EXPECTED)) {
      const run = JSON.parse(execFileSync(process.execPath, [...command, name, ` ${pem}`], { cwd: project }));
      if (run.answer !== expected) throw new Error(`the first call of ${name} gave other output`);
      runs[name].push(run.total);
    }
  }
} finally {
  rmSync(project, { recursive: true });
}

for (const [name, times] of Object.entries(runs))
  report(
    `Import and first call, median of ${RUNS} fresh processes, in ms`,
    name,
    times.sort((a, b) => a - b)[RUNS >> 1],
  );
