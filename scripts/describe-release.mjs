// Usage: describe-release.mjs VERSION.dat build_id.h
// Prints the facts of this build as TypeScript.
import { readFileSync } from "node:fs";

const [release, header] = process.argv.slice(2).map((file) => readFileSync(file, "utf8"));
const version = ["MAJOR", "MINOR", "PATCH"].map((part) => release.match(`${part}=(\\d+)`)[1]).join(".");

console.log(`/** The OpenSSL release that is compiled in. */
export const OPENSSL_VERSION: string = "${version}";
export const BUILD_ID: number = ${header.match(/\d+/)};`);
