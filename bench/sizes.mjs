import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { judge } from "./measure.mjs";

const ESBUILD = "tests/runtimes/node_modules/.bin/esbuild";

function appKilobytes(name) {
  const from = name === "openPkcs12" ? "openssl-bio/pkcs12" : "openssl-bio";
  const input = `import { ${name} } from "${from}"; console.log(${name});`;
  return gzipSync(execFileSync(ESBUILD, ["--bundle", "--minify", "--format=esm"], { input })).length / 1000;
}

const show = (name, kilobytes) => console.log(`  ${name.padEnd(40)}${kilobytes.toFixed(1).padStart(12)} KB`);

console.log("\nA minified app with one import, gzipped");
for (const name of ["printTime", "parseCertificate", "readCertificates", "readTimes", "openPkcs12", "MemoryBio"])
  show(name, appKilobytes(name));

console.log("\nThe wasm files of the edge builds, gzipped");
for (const name of ["wasm/time", "wasm/certificates", "wasm/pkcs12", "wasm/bio", "openssl-bio"])
  show(`${name}.wasm`, gzipSync(readFileSync(`dist/${name}.wasm`)).length / 1000);

judge("an app that imports printTime", appKilobytes("printTime"), "KB", 10, 7);
judge("an app that imports parseCertificate", appKilobytes("parseCertificate"), "KB", 24, 20);
judge("an app that imports readCertificates", appKilobytes("readCertificates"), "KB", 34, 28);
judge("an app that imports openPkcs12", appKilobytes("openPkcs12"), "KB", 25, 20);
