// Fails unless dist/ holds the preferred OpenSSL release, which is the first in releases.txt.
import { readFileSync } from "node:fs";
import { OPENSSL_VERSION } from "../dist/esm/time.js";

const [preferred] = readFileSync(new URL("../openssl-src/releases.txt", import.meta.url), "utf8").match(/^[\d.]+/m);

if (OPENSSL_VERSION !== preferred) {
  console.error(`WARNING: this build holds OpenSSL ${OPENSSL_VERSION} in place of ${preferred}. Don't release it.`);
  process.exitCode = 1;
}
