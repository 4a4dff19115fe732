// Usage: run.mjs [SUBJECT...], from the project's root, under Node, Deno or Bun.
// AGAINST may name the folder of another build of the package, which then gets a column of its own.
import { spawnSync } from "node:child_process";
import { cpus } from "node:os";
import { basename } from "node:path";
import process from "node:process";
import { OPENSSL_VERSION } from "../dist/esm/index.js";

const SUBJECTS = [
  "sizes",
  "start-up",
  "certificates",
  "details",
  "chains",
  "times",
  "bios",
  "search",
  "refusals",
  "bytes",
  "scaling",
];
const { AGAINST } = process.env;
const PACKAGES = AGAINST ? [".", AGAINST] : ["."];

/** Each subject has a fresh process: once a process has detached a buffer, V8 reads all arrays slower. */
function figuresOf(subject, folder) {
  const args = [...(globalThis.Deno ? ["run", "--allow-all"] : []), `bench/subjects/${subject}.mjs`];
  const env = { ...process.env, PACKAGE: folder };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { env, encoding: "utf8" });
  if (status !== 0 && folder === ".") throw new Error(`${subject} failed:\n${stderr}`);
  // An older commit may lack a function.
  if (status !== 0) console.error(`\n${subject} stopped early in ${folder}: ${/^\w*Error.*/m.exec(stderr)}`);
  return stdout
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

const cell = (text) => text.padStart(12);
const rounded = (value) =>
  value?.toLocaleString("en", { maximumFractionDigits: value < 10 ? 2 : value < 100 ? 1 : 0 }) ?? "-";

function printTables(columns) {
  const heads = AGAINST ? cell("this tree") + cell(basename(AGAINST)) : "";
  let heading;
  for (const { title, name } of columns[0]) {
    if (title !== heading) console.log(`\n${title.padEnd(72)}${heads}`.trimEnd());
    heading = title;
    const values = columns.map((figures) => figures.find((each) => each.title === title && each.name === name)?.value);
    console.log(`  ${name.padEnd(70)}${values.map((value) => cell(rounded(value))).join("")}`);
  }
}

const { bun, deno, node } = process.versions;
const runtime = bun ? `Bun ${bun}` : deno ? `Deno ${deno}` : `Node ${node}`;
console.log(`${runtime}, OpenSSL ${OPENSSL_VERSION}, ${cpus()[0].model}`);
const asked = process.argv.slice(2);
for (const subject of asked.length > 0 ? asked : SUBJECTS)
  printTables(PACKAGES.map((folder) => figuresOf(subject, folder)));
