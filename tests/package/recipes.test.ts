// Runs the recipes of docs/recipes.md on more inputs than their own samples show.
import { sign } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { inConsumer, run } from "../runtimes/support/consumer.js";
import { deployProgram } from "../runtimes/support/workerd.js";
import { element, sequence, toPem } from "../support/der.js";
import { issue, KEYS, pemOf } from "../support/issuing.js";

const recipe = (heading) =>
  new RegExp(`^## ${heading}\n.*?^\`\`\`js\n(.*?)^\`\`\``, "ms").exec(readFileSync("docs/recipes.md", "utf8"))[1];

/** Runs the recipe and then more code, and returns what that printed. */
function runAfter(heading, code) {
  writeFileSync(inConsumer("recipe.mjs"), recipe(heading) + code);
  return run(process.execPath, ["recipe.mjs"]).split("\n").slice(1, -1);
}

test("the upload worker returns the ordered chain, or says why it refuses", async () => {
  const authority = (subject, issuer, key, signer) =>
    toPem(issue({ subject, issuer, key, signer, extensions: [["2.5.29.19", sequence(element(1, [0xff]))]] }));
  const root = authority("root", "root", KEYS.rsa, KEYS.rsa);
  const upper = authority("upper", "root", KEYS.ed25519, KEYS.rsa);
  const lower = authority("lower", "upper", KEYS.p384, KEYS.ed25519);
  const extensions = [["2.5.29.17", sequence(element(0x82, "*.shop.test"))]];
  const site = (fields?) =>
    toPem(issue({ subject: "site", issuer: "lower", signer: KEYS.p384, extensions, ...fields }));
  const [leaf, expired] = [site(), site({ validity: ["200101000000Z", "210101000000Z"] })];
  const send = deployProgram("upload", recipe("An upload form"));
  async function upload(bundle, key = pemOf(KEYS.p256), host = "www.shop.test") {
    const form = new FormData();
    for (const [name, value] of Object.entries({ key, bundle: new Blob([bundle]), host })) form.set(name, value);
    const encoded = new Response(form);
    const headers = Object.fromEntries(encoded.headers);
    const response = await send({ method: "POST", headers, body: await encoded.arrayBuffer() });
    return [response.status, await response.text()];
  }
  const refusal = (pattern) => [422, expect.stringMatching(pattern)];

  expect(await upload(upper + root + expired + leaf + lower + upper)).toEqual([200, leaf + lower + upper + root]);
  expect(await upload(upper + leaf + lower)).toEqual([200, leaf + lower + upper]);
  expect(await upload(leaf)).toEqual(refusal(/lacks CN=lower/));
  expect(await upload(leaf + lower + root)).toEqual(refusal(/lacks CN=upper/));
  expect(await upload(site({ signer: KEYS.otherP256 }) + lower)).toEqual(refusal(/lacks CN=lower/));
  expect(await upload(site({ issuer: "site", signer: KEYS.p256 }))).toEqual(refusal(/self-signed/));
  expect(await upload(expired + lower)).toEqual(refusal(/expired/));
  expect(await upload(leaf + lower, pemOf(KEYS.otherP256))).toEqual(refusal(/key does not belong/));
  expect(await upload(leaf + lower, "")).toEqual(refusal(/no private key/));
  expect(await upload(leaf + lower, undefined, "shop.test")).toEqual(refusal(/names that host/));
  expect(await upload(leaf + lower.slice(0, 200))).toEqual(refusal(/cut off/));
  expect(await upload(leaf.repeat(21))).toEqual(refusal(/over 20/));
});

test.each([
  ["rsa", {}],
  ["pss", { saltLength: 32 }],
  ["limitedPss", { saltLength: 32 }],
  ["p256", { hash: "SHA-256" }],
  ["p384", { hash: "SHA-256" }],
  ["p521", { hash: "SHA-256" }],
  ["ed25519", {}],
])("the imported %s key verifies its own signature", (name, settings) => {
  const signer = { key: KEYS[name].privateKey, dsaEncoding: "ieee-p1363", saltLength: 32 };
  const signature = sign(name === "ed25519" ? null : "sha256", Buffer.of(1), signer);
  writeFileSync(inConsumer("certificate.pem"), readFileSync("tests/fixtures/leaf.pem"));
  const printed = runAfter(
    "A certificate's key in Web Crypto",
    `const imported = await importKey(inspectCertificate(${JSON.stringify(toPem(issue({ key: KEYS[name], signer: KEYS.p256 })))}).publicKey);
    const scheme = { name: imported.algorithm.name, ...${JSON.stringify(settings)} };
    console.log(String(await crypto.subtle.verify(scheme, imported, Uint8Array.of(${[...signature]}), Uint8Array.of(1))));`,
  );
  expect(printed).toEqual(["true"]);
});

test("PEM blocks come from a stream in pieces of any size, and a last block that is cut off throws", () => {
  const printed = runAfter(
    "PEM blocks from a stream",
    `const text = formatPem("A", new Uint8Array(100)) + formatPem("B", new Uint8Array(100));
    for (const lost of [0, 1, 5, 60]) {
      for (const size of [1, 7, 1000]) {
        const pieces = text.slice(0, text.length - lost).match(new RegExp(".{1," + size + "}", "gs"));
        const seen = [];
        try {
          for await (const { label } of pemBlocks(ReadableStream.from(pieces.map((piece) => Buffer.from(piece))))) seen.push(label);
        } catch (error) {
          seen.push(error.code);
        }
        console.log(seen.join());
      }
    }`,
  );
  expect(printed).toEqual([...Array(6).fill("A,B"), ...Array(6).fill("A,BAD_PEM")]);
});
