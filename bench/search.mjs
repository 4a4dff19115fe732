// How fast the search gets through what holds no certificate, which is most of any folder.
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import * as baseline from "../build/baseline/dist/index.js";
import { readCertificates } from "../dist/index.js";
import { judge, randomNumbers } from "./measure.mjs";

const SIZE = 4e6;

const random = randomNumbers(1);
const noise = Buffer.from(Uint8Array.from({ length: SIZE }, () => random() * 256));
const repeated = (piece) => Buffer.alloc(SIZE, piece);
const hex = (at, size) => noise.toString("hex", at, at + size);
const records = Array.from({ length: 1000 }, (_, index) => ({
  id: [4, 2, 2, 2, 6].map((size, part) => hex(32 * index + 6 * part, size)).join("-"),
  email: `user${index}@example.com`,
  created: new Date(index * 1e9).toISOString(),
}));

/** Each with how many times faster than the earlier release it must be. */
const INPUTS = {
  prose: [repeated("Most MIME messages end or begin with 30 words and more. "), 10],
  "prose with headings: the licence": [repeated(readFileSync("LICENSE")), 10],
  "JSON: a lock file": [repeated(readFileSync("tests/runtimes/package-lock.json")), 5],
  "JSON: UUIDs and times": [repeated(JSON.stringify(records)), 5],
  "source code": [readFileSync("node_modules/typescript/lib/typescript.js").subarray(0, SIZE), 3],
  "random bytes": [noise, 2],
  "base64 of random bytes": [Buffer.from(noise.toString("base64", 0, 0.75 * SIZE)), 2],
  "30:8, the earlier release's slowest": [repeated("30:8\n"), 10],
  "V, which is base64 at every alignment": [repeated("V"), 10],
  "false starts in base64": [repeated("MIIBAgAAAAAAAAAAAAAA, MIIC "), 10],
};

function megabytesPerSecond(read, input) {
  const start = performance.now();
  try {
    read(input);
  } catch (error) {
    if (error.code === "NO_CERTIFICATE") return input.length / (performance.now() - start) / 1000;
    throw error;
  }
  throw new Error("a certificate was found where there is none");
}

console.log("\nSearching 4 MB that hold no certificate: ours, and the earlier release");
for (const [name, [input, floor]] of Object.entries(INPUTS)) {
  let [ours, before] = [0, 0];
  for (let turn = 0; turn < 5; turn++) {
    ours = Math.max(ours, megabytesPerSecond(readCertificates, input));
    before = Math.max(before, megabytesPerSecond(baseline.readCertificates, input));
  }
  console.log(`  ${name.padEnd(40)}${ours.toFixed(1).padStart(12)} MB/s${before.toFixed(1).padStart(9)} MB/s`);
  judge(`searching ${name}`, ours / before, "x faster", floor, 2 * floor);
}
