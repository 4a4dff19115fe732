import { generateKeyPairSync } from "node:crypto";
import { expect, test } from "vitest";
import { inspectCertificate, matchesPrivateKey } from "../../ts/details.js";
import { modules, running } from "../../ts/runtime/module/module.js";
import { element, oid, sequence, toDer, toPem } from "../support/der.js";
import { joined } from "../support/helpers.js";
import { issue, KEYS, pemOf, spki } from "../support/issuing.js";
import { oddKeys } from "../support/keys.js";
import { lockedStore } from "../support/pkcs12.js";

const holding = (pair) => inspectCertificate(issue({ key: spki(pair) }));
const NAMES = ["rsa", "otherRsa", "pss", "limitedPss", "p256", "otherP256", "p384", "p521", "ed25519", "otherEd25519"];
const OWN_FORMS = { rsa: ["pkcs1"], ec: ["sec1"] };

test.each(NAMES)("a %s key matches in each form, and no other key does", async (name) => {
  const certificate = holding(KEYS[name]);
  for (const other of [...NAMES, "dsa", "ed448", "brainpool"]) {
    for (const form of ["pkcs8", ...(OWN_FORMS[KEYS[other].privateKey.asymmetricKeyType] ?? [])]) {
      const pem = pemOf(KEYS[other], form);
      for (const key of [pem, Buffer.from(pem), toDer(pem), new Uint8Array(toDer(pem)).buffer])
        expect(await matchesPrivateKey(certificate, key), `${other} as ${form}`).toBe(other === name);
    }
  }
});

test("the key may stand among other things, as in real files", async () => {
  const [certificate, key] = [holding(KEYS.p256), pemOf(KEYS.p256, "sec1")];
  const curve = oid("1.2.840.10045.3.1.7");
  const secret = Buffer.from(KEYS.p256.privateKey.export({ format: "jwk" }).d, "base64url");
  const files = [
    toPem(curve, "EC PARAMETERS") + key,
    `Bag Attributes\n    localKeyID: 01 00\nKey Attributes: <No Attributes>\n${key}`,
    toPem(certificate.der) + key + toPem(certificate.der) + toPem(spki(KEYS.p256), "PUBLIC KEY"),
    Buffer.from(`0 s:CN=a\n${key}`),
    `\ufeff${key.replaceAll("\n", "\r\n")}`,
    JSON.stringify(key),
    joined(toDer(key), certificate.der),
    sequence(element(2, [1]), element(4, secret), element(0xa0, curve)),
  ];
  for (const file of files) expect(await matchesPrivateKey(certificate, file)).toBe(true);
});

test.each(oddKeys())("%s", async (_, certificate, key, expected) =>
  expect(await matchesPrivateKey(inspectCertificate(certificate), key).catch(({ code }) => code)).toBe(expected),
);

const LOCKED = { cipher: "aes-128-cbc", passphrase: "secret" };
const publicPem = (type) => KEYS.rsa.publicKey.export({ type, format: "pem" });

test.each([
  [/encrypted/, "locked", () => pemOf(KEYS.rsa, "pkcs8", LOCKED)],
  [/encrypted/, "locked", () => pemOf(KEYS.rsa, "pkcs1", LOCKED)],
  [/encrypted/, "locked", () => toDer(pemOf(KEYS.rsa, "pkcs8", LOCKED))],
  [/public key/, "something else", () => publicPem("spki")],
  [/public key/, "something else", () => publicPem("pkcs1")],
  [/public key/, "something else", () => toDer(publicPem("spki"))],
  [/public key/, "something else", () => toDer(publicPem("pkcs1"))],
  [/no private key/, "unknown", () => ""],
  [/no private key/, "unknown", () => toPem(issue())],
  [/no private key/, "unknown", () => issue()],
  [/UTF-16/, "unknown", () => Buffer.from(`\ufeff${pemOf(KEYS.rsa)}`, "utf16le")],
  [/UTF-16/, "unknown", () => Buffer.from(pemOf(KEYS.rsa), "utf16le").swap16()],
  [/in base64/, "unknown", () => btoa(pemOf(KEYS.rsa))],
  [/in base64/, "unknown", () => toDer(pemOf(KEYS.rsa)).toString("base64")],
  [/PKCS#12/, "locked", () => lockedStore([issue()], "x")],
  [/two or more/, "unknown", () => pemOf(KEYS.rsa) + pemOf(KEYS.p256, "sec1")],
  [/two or more/, "unknown", () => joined(toDer(pemOf(KEYS.rsa)), toDer(pemOf(KEYS.p256)))],
  [/cut off or corrupt/, "damaged", () => pemOf(KEYS.rsa).slice(0, 500)],
  [/cut off or corrupt/, "damaged", () => pemOf(KEYS.rsa).replace("\nM", "\n*")],
  [/cut off or corrupt/, "damaged", () => toDer(pemOf(KEYS.rsa)).subarray(0, -1)],
])("an error says %s, and quotes nothing", async (message, reason, key) => {
  const error = await matchesPrivateKey(holding(KEYS.rsa), key()).catch((thrown) => thrown);
  expect(error).toMatchObject({ code: "BAD_KEY", reason, message: expect.stringMatching(message) });
  expect(JSON.stringify(error)).not.toMatch(/[\w+/]{20}/);
});

test("a key that Web Crypto can't check is neither true nor false", async () => {
  const spelt = generateKeyPairSync("ec", { namedCurve: "secp256k1", paramEncoding: "explicit" });
  for (const pair of [KEYS.dsa, KEYS.ed448, KEYS.brainpool, spelt])
    await expect(matchesPrivateKey(holding(pair), pemOf(pair))).rejects.toMatchObject({ code: "UNSUPPORTED" });
  await expect(matchesPrivateKey(holding(KEYS.rsa), "x".repeat(2 ** 20 + 1))).rejects.toMatchObject({
    code: "INPUT_TOO_LARGE",
  });
});

test.each(["rsa", "p256", "ed25519"])(
  "no copy of a %s key stays in wasm memory, and the caller's is left alone",
  async (name) => {
    const der = toDer(pemOf(KEYS[name]));
    const secret = Buffer.from(KEYS[name].privateKey.export({ format: "jwk" }).d, "base64url").subarray(0, 8);
    await matchesPrivateKey(holding(KEYS[name]), der);
    const memories = modules.filter(({ instance }) => instance).map((module) => Buffer.from(running(module).buffer));
    expect([der.includes(secret), memories.length > 0, memories.some((memory) => memory.includes(secret))]).toEqual([
      true,
      true,
      false,
    ]);
  },
);
