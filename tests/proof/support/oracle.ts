import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

/**
 * Asks native OpenSSL a list of [verb, first, second, data], in one fresh process. Each answer is
 * a list of numbers and of latin1 strings. tests/proof/oracle/ defines the verbs.
 */
export function askNative(questions) {
  const input = questions
    .map(
      ([verb, first = 0, second = 0, data = ""]) =>
        `${verb} ${first} ${second} ${Buffer.from(data, "latin1").toString("hex")}\n`,
    )
    .join("");
  const lines = execFileSync("build/proof/oracle", {
    input,
    encoding: "latin1",
    maxBuffer: 2 ** 30,
    timeout: 60_000,
  }).split("\n");
  const field = (word) => (word[0] === "x" ? Buffer.from(word.slice(1), "hex").toString("latin1") : Number(word));
  return lines.slice(0, -1).map((line) => line.split(" ").slice(1).map(field));
}

export function systemRoots() {
  const path = [process.env.SSL_CERT_FILE, "/etc/ssl/certs/ca-certificates.crt", "/etc/ssl/cert.pem"].find(existsSync);
  if (path === undefined) throw new Error("no CA bundle was found: set SSL_CERT_FILE");
  return readFileSync(path, "utf8");
}
