import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { PACKAGE, report } from "./measure.mjs";

const ESBUILD = resolve("tests/runtimes/node_modules/.bin/esbuild");
const ENTRY_POINTS = { openPkcs12: "openssl-bio/pkcs12", inspectCertificate: "openssl-bio/details" };

function appKilobytes(name) {
  const from = ENTRY_POINTS[name] ?? "openssl-bio";
  const input = `import { ${name} } from "${from}"; console.log(${name});`;
  return (
    gzipSync(execFileSync(ESBUILD, ["--bundle", "--minify", "--format=esm"], { input, cwd: PACKAGE })).length / 1000
  );
}

for (const name of ["wasm/time", "wasm/certificates", "wasm/pkcs12", "wasm/bio", "openssl-bio", "wasm/details"]) {
  const { length } = gzipSync(readFileSync(`${PACKAGE}/dist/${name}.wasm`));
  report("The wasm files of the edge builds, gzipped, in KB", `${name}.wasm`, length / 1000);
}

for (const name of [
  "printTime",
  "parseCertificate",
  "readCertificates",
  "readTimes",
  "MemoryBio",
  ...Object.keys(ENTRY_POINTS),
])
  report("A minified app with one import, gzipped, in KB", name, appKilobytes(name));
