// Each runtime has a Web Crypto of its own, so each is asked about every kind of signature and key.
import { createPrivateKey, createPublicKey, ECDH, generateKeyPairSync } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { element, sequence, toPem } from "../support/der.js";
import { authority } from "../support/hierarchies.js";
import { issue, KEYS, pemOf, SIGNATURES, spki } from "../support/issuing.js";
import { oddKeys, rsaNumbers, rsaPair } from "../support/keys.js";
import { BROWSERS, serve } from "./support/browser.js";
import { consumer, inConsumer, run, SERVER_RUNTIMES } from "./support/consumer.js";
import { deployProgram } from "./support/workerd.js";

const asking = (name, question, certificate, other, expected) => ({
  name,
  question,
  certificate: toPem(certificate),
  other,
  expected,
});

const ofSignatures = SIGNATURES.flatMap(([key, hash, salt]) => {
  const name = [key, hash, salt].join(" ").trim();
  const fields = { issuer: "root", signer: KEYS[key], hash, salt };
  const [leaf, root] = [
    issue(fields),
    toPem(issue({ ...fields, subject: "root", key: KEYS[key], extensions: [authority()] })),
  ];
  const forged = issue({ ...fields, changeSignature: (signature) => signature.with(-2, signature.at(-2) ^ 1) });
  return [
    ...["issued", "signed", "ordered"].map((question) => asking(name, question, leaf, root, true)),
    asking(name, "signed", forged, root, false),
    asking(name, "trusted", leaf, root, hash === "sha1" || key === "smallRsa" ? "weak" : true),
    asking(name, "trusted", forged, root, "no path"),
  ];
});
const OWNERS = ["rsa", "otherRsa", "pss", "p256", "otherP256", "p384", "p521", "ed25519", "otherEd25519"];
const ofKeys = OWNERS.flatMap((owner) =>
  OWNERS.map((key) =>
    asking(`${owner} and ${key}`, "matches", issue({ key: spki(KEYS[owner]) }), pemOf(KEYS[key]), key === owner),
  ),
);
const uncheckable = [{ key: KEYS.dsa }, { key: KEYS.rsa, hash: "md5" }, { key: KEYS.brainpool }].map((fields) =>
  asking("old or rare", "signed", issue(fields), toPem(issue(fields)), "UNSUPPORTED"),
);

const tarballKey = (file) => {
  const privateKey = createPrivateKey(readFileSync(`openssl-src/source/test/certs/${file}`));
  return { privateKey, publicKey: createPublicKey(privateKey) };
};
const compressed = ECDH.convertKey(spki(KEYS.p256).subarray(-65), "prime256v1", undefined, undefined, "compressed");
const UNUSUAL = {
  "768 bits": [tarballKey("ca-key-768.pem")],
  "8192 bits": [tarballKey("ee-key-8192.pem")],
  "2047 bits": [generateKeyPairSync("rsa", { modulusLength: 2047, publicExponent: 2 ** 31 - 1 })],
  "34 bits of exponent": [rsaPair(rsaNumbers({ e: 2n ** 33n + 17n }))],
  "a compressed point": [KEYS.p256, sequence(spki(KEYS.p256).subarray(2, 23), element(3, [0], compressed))],
};
const ofUnusualKeys = Object.entries(UNUSUAL).flatMap(([name, [signer, key = signer]]) => {
  const root = issue({ key, signer });
  return [asking(name, "signed", root, toPem(root), true), asking(name, "matches", root, pemOf(signer), true)];
});
const ofOddKeys = oddKeys().map(([name, ...rest]) => asking(name, "matches", ...rest));
const cases = [...ofOddKeys, ...ofSignatures, ...ofKeys, ...uncheckable, ...ofUnusualKeys];
writeFileSync(inConsumer("web-crypto-cases.js"), `export default ${JSON.stringify(cases)};`);

const IMPORT = 'import { surprises } from "./web-crypto.js";';

/** A runtime may say that it can't check these. It may never give a wrong answer. */
const MAY_BE_REFUSED = /^(p384 sha1, trusted no path: weak|(p384 sha1|\d+ bits.*), (?!matches).*: UNSUPPORTED)$/;

function expectNone({ asked, found }) {
  expect([asked, found.filter((surprise) => !MAY_BE_REFUSED.test(surprise))]).toEqual([cases.length, []]);
}

test.each(SERVER_RUNTIMES)("%s", (_, command, flags) => {
  writeFileSync(inConsumer("print-surprises.js"), `${IMPORT} console.log(JSON.stringify(await surprises()));`);
  expectNone(JSON.parse(run(command, [...flags, "print-surprises.js"])));
});

test("workerd", async () => {
  const request = deployProgram(
    "surprises",
    `${IMPORT} export default { fetch: async () => Response.json(await surprises()) };`,
  );
  expectNone(await (await request()).json());
});

test.each(Object.keys(BROWSERS))("%s", async (name) => {
  const stdin = { contents: `${IMPORT} globalThis.surprises = surprises;`, resolveDir: consumer };
  buildSync({ stdin, bundle: true, outfile: inConsumer("surprises-page.js") });
  writeFileSync(inConsumer("surprises.html"), '<!doctype html><script src="surprises-page.js"></script>');
  const [site, browser] = [await serve(consumer), await BROWSERS[name]()];
  onTestFinished(async () => {
    await browser.close();
    site.close();
  });
  const page = await browser.newPage();
  await page.goto(`${site.origin}/surprises.html`);
  expectNone(await page.evaluate("surprises()"));
});
