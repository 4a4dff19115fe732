// Usage: seed.mjs FUZZER FOLDER
// Writes a fuzzer's first inputs, from our own fixtures.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

/** Each ends where a comparison could read past it. */
const ENDINGS = ["M", "MI", "MIM", "&", "&a", "&am", "0\u0082", "0\u201a"].map((end) => `"-----BEGIN PKCS7${end}`);

const SEEDS = {
  certificate: () =>
    readdirSync("tests/fixtures")
      .flatMap((name) => {
        const file = readFileSync(`tests/fixtures/${name}`);
        const base64 = /-----\n([^-=]+)/.exec(file)?.[1];
        if (base64 === undefined) return [file];
        const [text, der] = [String(file), Buffer.from(base64, "base64")];
        const framed = text.replace(/^/gm, "12:00 log | ");
        const escaped = [
          JSON.stringify(text),
          encodeURIComponent(text),
          text.replaceAll("\n", "&#10;<br>"),
          text.replace(/^/gm, "# "),
        ];
        return [file, base64, der, der.toString("hex"), btoa(text), Buffer.from(text, "utf16le"), framed, ...escaped];
      })
      .concat(ENDINGS),
  time: () =>
    ["150203005552Z", "2501011200+0100", "00000229000000Z", "99991231235959.125-0030", "\x17\x0d491231235959Z"].map(
      (time) => `0Ayz${time}`,
    ),
  bio: () =>
    Array.from({ length: 200 }, (_, seed) =>
      createHash("shake128", { outputLength: 400 }).update(String(seed)).digest(),
    ),
};

const [fuzzer, folder] = process.argv.slice(2);
mkdirSync(folder, { recursive: true });
for (const [index, seed] of SEEDS[fuzzer]().entries()) writeFileSync(`${folder}/seed-${index}`, seed);
