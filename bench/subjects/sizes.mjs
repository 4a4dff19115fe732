import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { PACKAGE, report } from "../measure.mjs";

const ESBUILD = resolve("tests/runtimes/node_modules/.bin/esbuild");
const ENTRY_POINTS = {
  openPkcs12: "openssl-bio/pkcs12",
  inspectCertificate: "openssl-bio/details",
  "inspectCertificate, verifyChain": "openssl-bio/details",
  "inspectCertificate, isIssuedBy, isSignedBy, orderChain, matchesPrivateKey": "openssl-bio/details",
};

function appKilobytes(name) {
  const from = ENTRY_POINTS[name] ?? "openssl-bio";
  const input = `import { ${name} } from "${from}"; console.log(${name});`;
  return (
    gzipSync(execFileSync(ESBUILD, ["--bundle", "--minify", "--format=esm"], { input, cwd: PACKAGE })).length / 1000
  );
}

for (const file of readdirSync(`${PACKAGE}/dist`, { recursive: true }).filter((name) => name.endsWith(".wasm"))) {
  const { length } = gzipSync(readFileSync(`${PACKAGE}/dist/${file}`));
  report("The wasm files of the edge builds, gzipped, in KB", file, length / 1000);
}

for (const name of [
  "printTime",
  "parseCertificate",
  "readCertificates",
  "readTimes",
  "formatPem",
  "MemoryBio",
  ...Object.keys(ENTRY_POINTS),
])
  report("A minified app with one import, gzipped, in KB", name, appKilobytes(name));
