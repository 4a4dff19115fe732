import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { PACKAGE, report } from "./measure.mjs";

const ESBUILD = resolve("tests/runtimes/node_modules/.bin/esbuild");

function appKilobytes(name) {
  const from = name === "openPkcs12" ? "openssl-bio/pkcs12" : "openssl-bio";
  const input = `import { ${name} } from "${from}"; console.log(${name});`;
  return (
    gzipSync(execFileSync(ESBUILD, ["--bundle", "--minify", "--format=esm"], { input, cwd: PACKAGE })).length / 1000
  );
}

for (const name of ["wasm/time", "wasm/certificates", "wasm/pkcs12", "wasm/bio", "openssl-bio"]) {
  const { length } = gzipSync(readFileSync(`${PACKAGE}/dist/${name}.wasm`));
  report("The wasm files of the edge builds, gzipped, in KB", `${name}.wasm`, length / 1000);
}

for (const name of ["printTime", "parseCertificate", "readCertificates", "readTimes", "openPkcs12", "MemoryBio"])
  report("A minified app with one import, gzipped, in KB", name, appKilobytes(name));
