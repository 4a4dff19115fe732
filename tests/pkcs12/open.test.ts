import { expect, test, vi } from "vitest";
import { memoryUsage } from "../../ts/index.js";
import { pkcs12Module } from "../../ts/pkcs12/module.js";
import { openPkcs12 } from "../../ts/pkcs12.js";
import { inPieces } from "../support/containers.js";
import { certificate, commonName, crl, element, oid, sequence } from "../support/der.js";
import { withHeaders } from "../support/headers.js";
import { expectCode, thrownBy } from "../support/helpers.js";
import {
  aesKey,
  aesSafe,
  bag,
  bmp,
  certificateBag,
  clearSafe,
  lockedStore,
  pbmac1Store,
  pkcs12Key,
  store,
  tripleDesSafe,
} from "../support/pkcs12.js";

const [a, b, c] = ["a", "b", "c"].map((name) => certificate({ subject: commonName(name) }));
const bags = (...ders) => ders.map(certificateBag);
const opened = (bytes, password) => openPkcs12(bytes, password).map((der) => Buffer.from(der));

test("gives the certificates of every safe in order, and nothing else", () => {
  const others = [bag(1, sequence()), bag(2, sequence(oid("1.2.3"))), bag(4, crl()), bag(5, sequence())];
  const safes = [
    clearSafe([...others, ...bags(a)]),
    aesSafe([bag(6, sequence(...bags(b)))], "x"),
    tripleDesSafe(bags(c), bmp("x")),
  ];
  const ders = openPkcs12(new Uint8Array(store(safes, bmp("x"))).buffer, "x");
  expect(ders.map((der) => Buffer.from(der))).toEqual([a, b, c]);
  expect(ders.map((der) => der.buffer.byteLength)).toEqual([a, b, c].map((der) => der.length));
  expect([opened(store([clearSafe(others)]), "any"), memoryUsage().usedBytes]).toEqual([[], 0]);
});

test.each([
  ["the empty password, with a terminator", "", bmp("")],
  ["the empty password, as no bytes", "", Buffer.alloc(0)],
  ["a password beyond ASCII", "pä€😀", bmp("pä€😀")],
  ["one whose UTF-8 was taken for Latin-1", "pä€", bmp(Buffer.from("pä€").toString("latin1"))],
  ["one longer than a hash's block", "long".repeat(60), bmp("long".repeat(60))],
])("takes %s", (_, password, spelling) => {
  const safes = [tripleDesSafe(bags(a), spelling), aesSafe(bags(b), password)];
  for (const mac of [spelling, bmp(password), undefined]) expect(opened(store(safes, mac), password)).toEqual([a, b]);
});

test("reads BER's lengths and split strings", () => {
  const safe = aesSafe(bags(a), "x", { wrap: (bytes) => inPieces(bytes, 7).with(0, 0xa0) });
  expect(opened(store([safe], bmp("x"), { wrap: (bytes) => inPieces(bytes, 50) }), "x")).toEqual([a]);
  for (const form of ["indefinite", "long", "very long"])
    expect(
      opened(
        withHeaders(lockedStore([a], "x"), () => form),
        "x",
      ),
    ).toEqual([a]);
});

test("a wrong password is BAD_PASSWORD, with or without a MAC, and is not quoted", () => {
  const stores = [lockedStore([a], "x"), store([aesSafe(bags(a), "x")]), store([clearSafe(bags(a))], bmp("x"))];
  for (let guess = 0; guess < 600; guess++) {
    for (const each of stores)
      expect(expectCode("BAD_PASSWORD", () => openPkcs12(each, `guess${guess}`)).message).not.toContain("guess");
  }
});

test("no changed byte of what the MAC covers goes unnoticed, and most are known for damage", () => {
  const whole = lockedStore([a], "x");
  const codes = Array.from(whole, (byte, at) => thrownBy(() => openPkcs12(whole.with(at, byte ^ 0x40), "x")).code);
  expect(new Set(codes)).toEqual(new Set(["BAD_CERTIFICATE", "BAD_PASSWORD", "NO_CERTIFICATE", "UNSUPPORTED"]));
  expect(codes.filter((code) => code === "BAD_PASSWORD").length).toBeLessThan(0.15 * whole.length);
  for (let size = 8; size < whole.length; size++)
    expectCode("BAD_CERTIFICATE", () => openPkcs12(whole.subarray(0, size), "x"));
});

test("a store with one password for its MAC and another for its safe is not called damaged", () => {
  const twoPass = store([aesSafe(bags(a), "safe")], bmp("mac"));
  for (const password of ["safe", "mac"])
    expectCode("BAD_CERTIFICATE", () => openPkcs12(twoPass, password), /^The PKCS#12 store has a second.*-twopass/);
});

test("a safe that another password locks is never left out", () => {
  const safes = [aesSafe(bags(a), "x"), aesSafe(bags(b), "y")];
  expectCode("BAD_CERTIFICATE", () => openPkcs12(store(safes, bmp("x")), "x"), /does not decrypt/);
  expectCode("BAD_PASSWORD", () => openPkcs12(store(safes), "x"));
});

test.each([
  [/Camellia \(1\.2\.392\.200011\.61\.1\.1\.1\.4\)/, aesSafe(bags(a), "x", { cipher: "1.2.392.200011.61.1.1.1.4" })],
  [/uses 2\.999\.7,/, aesSafe(bags(a), "x", { cipher: "2.999.7" })],
  [/envelopedData/, sequence(oid("1.2.840.113549.1.7.3"), element(0xa0, sequence()))],
])("names what it does not support: %s", (name, safe) => {
  expectCode("UNSUPPORTED", () => openPkcs12(store([safe]), "x"), name);
});

test("too many rounds in all are refused before any is done", () => {
  openPkcs12(lockedStore([a], "x"), "x");
  const { instance } = pkcs12Module;
  const derive = vi.fn();
  pkcs12Module.instance = { ...instance, wasm: { ...instance.wasm, derive_pbkdf2: derive, derive_pkcs12: derive } };
  const safe = (rounds) => aesSafe(bags(a), "x", { rounds });
  for (const each of [store([safe(2 ** 40)]), store([safe(2e6), safe(2e6)], bmp("x"), { rounds: 1_000_001 })])
    expectCode("INPUT_TOO_LARGE", () => openPkcs12(each, "x"), /5,000,000 rounds/);
  pkcs12Module.instance = instance;
  expect(derive).not.toHaveBeenCalled();
});

test.each([
  // AES-256 takes one block of SHA-256 and two of SHA-1. 3DES takes two and an IV. The MAC takes one.
  [2 + 2, "x", () => aesSafe(bags(a), "x")],
  [2 + 4, "x", () => aesSafe(bags(a), "x", { hmac: ["sha1", "1.2.840.113549.2.7"] })],
  [2 + 6, "x", () => tripleDesSafe(bags(a), bmp("x"))],
  // These have two spellings.
  [2 * (2 + 6), "é", () => tripleDesSafe(bags(a), bmp("é"))],
  [2 * (2 + 6), "", () => tripleDesSafe(bags(a), bmp(""))],
])("a store that declares 2 and 2 rounds needs %d with the password %j", (required, password, safe) => {
  const each = store([safe()], bmp(password));
  const refusal = expectCode("INPUT_TOO_LARGE", () => openPkcs12(each, password, { maxRounds: required - 1 }));
  expect([refusal.required, openPkcs12(each, password, { maxRounds: required }).length]).toEqual([required, 1]);
});

test("maxRounds only lowers the limit, and must be a count", () => {
  const costly = store([aesSafe(bags(a), "x", { rounds: 5_000_001 })]);
  expectCode("INPUT_TOO_LARGE", () => openPkcs12(costly, "x", { maxRounds: 1e9 }), /5,000,000/);
  for (const maxRounds of [-1, 0.5, Number.NaN])
    expectCode("INVALID_ARGUMENT", () => openPkcs12(costly, "x", { maxRounds }));
  expect(() => openPkcs12(costly, "x", { maxRounds: "9" })).toThrow(TypeError);
});

test("a PBMAC1 key may be longer than its hash, as Bouncy Castle writes it", () => {
  const withKeyOf = (size) => pbmac1Store([aesSafe(bags(a), "x")], "x", size);
  for (const size of [32, 65, 256, 4096]) expect(opened(withKeyOf(size), "x")).toEqual([a]);
  expectCode("BAD_PASSWORD", () => openPkcs12(withKeyOf(256), "y"));
  expect(expectCode("INPUT_TOO_LARGE", () => openPkcs12(withKeyOf(256), "x", { maxRounds: 0 })).required).toBe(
    2 * 8 + 2,
  );
  expectCode("UNSUPPORTED", () => openPkcs12(withKeyOf(4097), "x"), /PBMAC1 key.*openssl pkcs12 -legacy/);
});

test.each(["correct horse battery", "a wrong horse battery"])("after %s, wasm memory holds no secret", (password) => {
  const right = "correct horse battery";
  const whole = store([aesSafe(bags(a), right), tripleDesSafe(bags(b), bmp(right))], bmp(right));
  const memory = () => Buffer.from(pkcs12Module.instance.wasm.memory.buffer);
  openPkcs12(lockedStore([c], "other"), "other");
  const before = Buffer.from(memory());
  if (password === right) expect(opened(whole, password)).toEqual([a, b]);
  else expectCode("BAD_PASSWORD", () => openPkcs12(whole, password));
  const secrets = [
    Buffer.from(password),
    bmp(password),
    aesKey(password),
    ...[1, 3].map((purpose) => pkcs12Key(bmp(password), purpose, 2, 20)),
  ];
  expect(secrets.filter((secret) => memory().includes(secret.subarray(0, 8)))).toEqual([]);
  // Nor anything made from one: all that differs is a few sizes and addresses.
  expect(memory().filter((byte, at) => byte !== 0 && byte !== before[at]).length).toBeLessThan(64);
});

test("checks its arguments", () => {
  for (const args of [["text", ""], [a], [a, null]]) expect(() => openPkcs12(...args)).toThrow(TypeError);
  for (const other of [a, Buffer.alloc(0), Buffer.from(lockedStore([a], "").toString("base64"))])
    expectCode("NO_CERTIFICATE", () => openPkcs12(other, ""), /no PKCS#12 store/);
  expectCode("INPUT_TOO_LARGE", () => openPkcs12(a, "x".repeat(1025)));
  expectCode("INPUT_TOO_LARGE", () => openPkcs12(new Uint8Array(2 ** 26 + 1), ""));
});
