// Runs the recipes of docs/recipes.md on more inputs than their own samples show.
import { sign } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { inConsumer, run } from "../runtimes/support/consumer.js";
import { deployProgram } from "../runtimes/support/workerd.js";
import { toPem } from "../support/der.js";
import { dnsName } from "../support/extensions.js";
import { altNames, EARLY, EXPIRED, keyOf, link, purposes } from "../support/hierarchies.js";
import { issue, KEYS, pemOf } from "../support/issuing.js";

const recipe = (heading) =>
  new RegExp(`^## ${heading}\n.*?^\`\`\`js\n(.*?)^\`\`\``, "ms").exec(readFileSync("docs/recipes.md", "utf8"))[1];

/** Runs the recipe and then more code, and returns what that printed. */
function runAfter(heading, code) {
  writeFileSync(inConsumer("recipe.mjs"), recipe(heading) + code);
  return run(process.execPath, ["recipe.mjs"]).split("\n").slice(1, -1);
}

const linkPem = (...args) => toPem(link(...args).der);

test("the upload worker returns the ordered chain, or says why it refuses", async () => {
  const [root, upper, lower] = [linkPem("root", "root"), linkPem("upper", "root"), linkPem("lower", "upper")];
  const extensions = [altNames(dnsName("*.shop.test"))];
  const site = (fields?) => linkPem("site", "lower", { key: KEYS.p256, extensions, ...fields });
  const [leaf, expired] = [site(), site(EXPIRED)];
  writeFileSync(inConsumer("roots.txt"), linkPem("other", "other") + root);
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

  const accepted = [200, leaf + lower + upper + root];
  const surplus = linkPem("stranger", "stranger") + linkPem("lower", "upper", EXPIRED);
  expect(await upload(surplus + upper + root + expired + leaf + lower + upper)).toEqual(accepted);
  expect(await upload(site({ validity: ["200101000000Z", "99980101000000Z"] }) + upper + leaf + lower)).toEqual(
    accepted,
  );
  const current = site({ validity: ["200101000000Z", "99970101000000Z"] });
  expect(await upload(site(EARLY) + current + lower + upper)).toEqual([200, current + lower + upper + root]);
  expect(await upload(leaf)).toEqual(refusal(/issued by "CN=lower".*missing/));
  expect(await upload(leaf + lower + root)).toEqual(refusal(/issued by "CN=upper".*missing/));
  expect(await upload(site({ signer: keyOf("forger") }) + lower)).toEqual(refusal(/"CN=lower", but no .* signed it/));
  expect(await upload(site({ issuer: "site", signer: KEYS.p256 }))).toEqual(refusal(/self-signed/));
  expect(await upload(expired + lower + upper)).toEqual(refusal(/"CN=site" expired on Jan/));
  const clientOnly = site({ extensions: [...extensions, purposes(["clientAuth"])] });
  expect(await upload(clientOnly + lower + upper)).toEqual(refusal(/may not be used for serverAuth/));
  for (const options of [{}, { method: "POST", body: "{}" }]) expect((await send(options)).status).toBe(422);
  expect(await upload(leaf + lower, pemOf(KEYS.otherP256))).toEqual(refusal(/key does not belong/));
  expect(await upload(leaf + lower, "x")).toEqual(refusal(/no private key/));
  expect(await upload(leaf + lower, undefined, "shop.test")).toEqual(refusal(/names that host/));
  expect(await upload(leaf + lower.slice(0, 200))).toEqual(refusal(/cut off/));
  expect(await upload(leaf.repeat(21))).toEqual(refusal(/over 20/));
});

test("the JWS worker gives the payload of the expected signer alone", async () => {
  const root = link("root", "root");
  writeFileSync(inConsumer("root.txt"), toPem(root.der));
  const send = deployProgram("jws", recipe("A JWS with `x5c`"));
  const signer = (issuer, host = "signer.example.com", fields = {}) =>
    link("signer", issuer, { key: KEYS.p256, extensions: [altNames(dnsName(host))], ...fields });
  async function answer(chain, key = KEYS.p256, alg = "ES256") {
    const header = JSON.stringify({ alg, x5c: chain.map(({ der }) => Buffer.from(der).toString("base64")) });
    const signed = [header, "paid"].map((part) => Buffer.from(part).toString("base64url")).join(".");
    const signature = sign("sha256", Buffer.from(signed), { key: key.privateKey, dsaEncoding: "ieee-p1363" });
    const response = await send({ method: "POST", body: `${signed}.${signature.toString("base64url")}` });
    return `${response.status} ${await response.text()}`;
  }
  const [middle, customer] = [link("middle", "root"), link("customer", "middle", { extensions: [] })];

  expect(await answer([signer("middle"), middle, root])).toBe("200 paid");
  expect(await answer([signer("customer"), customer, middle, root])).toMatch(/^401 .*"CN=customer" may not issue/);
  expect(await answer([signer("own"), link("own", "own")])).toMatch(/^401 .*self-signed/);
  expect(await answer([signer("middle", undefined, EXPIRED), middle])).toMatch(/^401 .*expired/);
  expect(await answer([signer("middle", "other.example.com"), middle])).toMatch(/^401 Another signer/);
  expect(await answer([signer("middle"), middle], KEYS.otherP256)).toMatch(/^401 Its signature/);
  expect(await answer([signer("middle"), middle], KEYS.p256, "none")).toMatch(/^401 /);
  expect(await answer([])).toMatch(/^401 /);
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
