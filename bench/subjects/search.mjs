// How fast the search gets through files that hold no certificate, which are most of any folder.
import { Buffer } from "node:buffer";
import { readdirSync, readFileSync } from "node:fs";
import process from "node:process";
import { library, randomNumbers, report } from "../measure.mjs";

const SIZE = 4e6;
const OPENSSL = "openssl-src/source";

const joined = (folder, ending) =>
  Buffer.concat(
    readdirSync(folder, { recursive: true })
      .filter((name) => name.endsWith(ending))
      .sort()
      .map((name) => readFileSync(`${folder}/${name}`)),
  );

const random = randomNumbers(1);
const below = (limit) => Math.floor(random() * limit);
const noise = Buffer.from(Uint8Array.from({ length: SIZE }, () => below(256)));
const clock = () => new Date(below(86_400_000)).toISOString().slice(11, 19);
const request = () => `Jun 29 ${clock()} web app[${below(9999)}]: GET /api/v1/users/${below(9999)} 200\n`;

const REAL = {
  "prose: OpenSSL's manual, section 7": joined(`${OPENSSL}/doc/man7`, ".pod"),
  "source: the TypeScript compiler": readFileSync("node_modules/typescript/lib/typescript.js"),
  "a lock file: tests/runtimes/package-lock.json": readFileSync("tests/runtimes/package-lock.json"),
  "a log: dpkg's, or the file that LOG names": readFileSync(process.env.LOG ?? "/var/log/dpkg.log"),
  "a program: esbuild": readFileSync("tests/runtimes/node_modules/esbuild/bin/esbuild"),
};

const GENERATED = {
  "a web server's log": Buffer.from(Array.from({ length: SIZE / 60 }, request).join("")),
  "random bytes": noise,
  "base64 of random bytes": Buffer.from(noise.toString("base64", 0, 0.75 * SIZE)),
  "30:8 on each line": Buffer.alloc(SIZE, "30:8\n"),
  "V, which is base64 at every alignment": Buffer.alloc(SIZE, "V"),
  "false starts in base64": Buffer.alloc(SIZE, "MIIBAgAAAAAAAAAAAAAA, MIIC "),
};

function megabytesPerSecond(input) {
  const start = performance.now();
  try {
    library.readCertificates(input);
  } catch (error) {
    if (error.code === "NO_CERTIFICATE") return input.length / (performance.now() - start) / 1000;
    throw error;
  }
  throw new Error("a certificate was found where there is none");
}

for (const [kind, inputs] of Object.entries({ "real files": REAL, "generated input": GENERATED })) {
  for (const [name, input] of Object.entries(inputs)) {
    const speeds = Array.from({ length: 5 }, () => megabytesPerSecond(input));
    report(`Searching ${kind}, in MB/s`, name, Math.max(...speeds));
  }
}
