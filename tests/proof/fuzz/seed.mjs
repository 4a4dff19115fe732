// Usage: seed.mjs FUZZER FOLDER
// Writes a fuzzer's first inputs, from our own fixtures and OpenSSL's.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

const CERTIFICATES = "openssl-src/source/test/certs";

/** These have name constraints, policies and every form of name. */
const constrainedInTarball = () =>
  readdirSync(CERTIFICATES)
    .filter((name) => /^(nc|alt|badalt|san|.*pol).*(?<!key)\.pem$/.test(name))
    .map((name) => Buffer.from(/-----\n([^-=]+)/.exec(readFileSync(`${CERTIFICATES}/${name}`))[1], "base64"));

const SEEDS = {
  reader: () =>
    readdirSync("tests/fixtures").map((name) => {
      const file = readFileSync(`tests/fixtures/${name}`);
      const base64 = /-----\n([^-=]+)/.exec(file)?.[1];
      return base64 === undefined ? file : Buffer.from(base64, "base64");
    }),
  details: () =>
    [...SEEDS.reader(), ...constrainedInTarball()].flatMap((der) =>
      ["www.example.com", "2001:db8::1"].map((host) => Buffer.concat([der, Buffer.from(host)])),
    ),
  time: () =>
    ["150203005552Z", "2501011200+0100", "00000229000000Z", "99991231235959.125-0030", "\x17\x0d491231235959Z"].map(
      (time) => `0Ayz${time}`,
    ),
  base64: () =>
    ["leaf.pem", "root.pem"].map((name) => /-----(\n[^-]+)/.exec(readFileSync(`tests/fixtures/${name}`))[1]),
  bio: () =>
    Array.from({ length: 200 }, (_, seed) =>
      createHash("shake128", { outputLength: 400 }).update(String(seed)).digest(),
    ),
};

const [fuzzer, folder] = process.argv.slice(2);
mkdirSync(folder, { recursive: true });
for (const [index, seed] of SEEDS[fuzzer]().entries()) writeFileSync(`${folder}/seed-${index}`, seed);
