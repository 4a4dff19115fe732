// Usage: describe-release.mjs VERSION.dat
// Prints OpenSSL's version as TypeScript.
import { readFileSync } from "node:fs";

const release = readFileSync(process.argv[2], "utf8");
const version = ["MAJOR", "MINOR", "PATCH"].map((part) => release.match(`${part}=(\\d+)`)[1]).join(".");

console.log(`/** The OpenSSL release that is compiled in. */
export const OPENSSL_VERSION: string = "${version}";`);
