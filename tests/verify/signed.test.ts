import { createPrivateKey, generateKeyPairSync } from "node:crypto";
import { expect, onTestFinished, test, vi } from "vitest";
import { inspectCertificate, isIssuedBy, isSignedBy, matchesPrivateKey, orderChain } from "../../ts/details.js";
import { parseCertificate } from "../../ts/index.js";
import { element, oid, sequence } from "../support/der.js";
import { keyUsage, USAGE } from "../support/hierarchies.js";
import { issue, KEYS, pemOf, pssAlgorithm, SIGNATURES, spki } from "../support/issuing.js";
import { rsaNumbers, rsaPair } from "../support/keys.js";

const made = (fields?) => inspectCertificate(issue(fields));
const signsItself = (fields) => isSignedBy(made(fields), made(fields));
const refusal = (pattern) => ({ name: "BioError", code: "UNSUPPORTED", message: expect.stringMatching(pattern) });

test.each(SIGNATURES)("%s with %s and salt %s", async (name, hash, salt) => {
  const fields = { key: KEYS[name], hash, salt };
  const changeSignature = (signature) => signature.with(-2, signature.at(-2) ^ 1);
  expect(await signsItself(fields)).toBe(true);
  expect(await signsItself({ ...fields, changeSignature })).toBe(false);
  for (const other of [KEYS.otherRsa, KEYS.otherP256, KEYS.otherEd25519, KEYS.dsa])
    expect(await isSignedBy(made(fields), made({ key: other }))).toBe(false);
});

test.each([
  [/md5WithRSAEncryption/, () => ({ key: KEYS.rsa, hash: "md5" })],
  [/sha224WithRSAEncryption/, () => ({ key: KEYS.rsa, hash: "sha224" })],
  [/ecdsa-with-SHA224/, () => ({ hash: "sha224" })],
  [/dsa_with_SHA256/, () => ({ key: KEYS.dsa })],
  [/ED448/, () => ({ key: KEYS.ed448 })],
  [/brainpoolP256r1/, () => ({ key: KEYS.brainpool })],
  [/rsassaPss.*two hashes/, () => ({ key: KEYS.rsa, salt: 20, algorithm: pssAlgorithm("sha256", 20, "sha1") })],
  [/1\.2\.3/, () => ({ algorithm: sequence(oid("1.2.3")) })],
])("what can't be checked is neither true nor false: %s", (pattern, fields) =>
  expect(signsItself(fields())).rejects.toMatchObject(refusal(pattern)),
);

test("a curve that is spelt out is that curve", async () => {
  const key = generateKeyPairSync("ec", { namedCurve: "P-256", paramEncoding: "explicit" });
  expect(await signsItself({ key })).toBe(true);
});

test("an Ed25519 key with parameters verifies nothing, since OpenSSL can't load it", async () => {
  const key = sequence(sequence(oid("1.3.101.112"), element(5)), spki(KEYS.ed25519).subarray(9));
  expect(await signsItself({ key, signer: KEYS.ed25519 })).toBe(false);
});

test("a false from a key with a long exponent is not believed, and the error names the exponent", async () => {
  const key = rsaPair(rsaNumbers({ e: 2n ** 33n + 17n }));
  expect(await signsItself({ key })).toBe(true);
  const verify = vi.spyOn(crypto.subtle, "verify").mockResolvedValue(false);
  onTestFinished(() => verify.mockRestore());
  await expect(signsItself({ key })).rejects.toMatchObject(refusal(/the exponent 8589934609/));
});

test("a key that OpenSSL would not use verifies nothing, whatever the runtime says", async () => {
  const verify = vi.spyOn(crypto.subtle, "verify").mockResolvedValue(true);
  onTestFinished(() => verify.mockRestore());
  const even = spki(KEYS.rsa);
  even[even.length - 6] ^= 1;
  expect(await signsItself({ key: even, signer: KEYS.rsa })).toBe(false);
});

test("only the bytes decide", () => {
  const [leaf, issuer] = [made(), made({ extensions: [keyUsage(USAGE.digitalSignature)] })];
  expect([isIssuedBy(leaf, { ...issuer, keyUsage: null }), isIssuedBy({ ...leaf, issuer: "" }, leaf)]).toEqual([
    false,
    true,
  ]);
  leaf.der[Buffer.from(leaf.der).indexOf("subject")] ^= 1;
  expect(isIssuedBy(leaf, leaf)).toBe(false);
});

test.each([
  ["2.5.29.30", sequence(element(0xa0, sequence(element(0xa4, [1]))))],
  ["2.16.840.1.113730.1.1", element(3, [9, 0])],
])("a certificate whose %s is malformed issues nothing", (...extension) =>
  expect(isIssuedBy(made(), made({ extensions: [extension] }))).toBe(false),
);

test("an outer algorithm that differs from the signed one is false", async () => {
  const sha256WithRsa = oid("1.2.840.113549.1.1.11");
  const cases = [
    { outerAlgorithm: sequence(sha256WithRsa) },
    {
      algorithm: sequence(oid("1.2.840.113549.1.1.12"), element(5)),
      outerAlgorithm: sequence(sha256WithRsa, element(5)),
    },
    { salt: 20, outerAlgorithm: pssAlgorithm("sha256", 21) },
    { outerAlgorithm: sequence(oid("1.2.840.113549.1.1.4"), element(5)) },
  ];
  for (const fields of cases) expect(await signsItself({ key: KEYS.rsa, ...fields })).toBe(false);
});

test("a PSS key signs only as its parameters allow", async () => {
  // The same numbers, without the limits.
  const numbers = KEYS.limitedPss.privateKey.export({ type: "pkcs8", format: "der" });
  const key = numbers.subarray(numbers.indexOf(Buffer.of(2, 1, 0, 2, 0x82)) - 4);
  const signer = { privateKey: createPrivateKey({ key, format: "der", type: "pkcs1" }) };
  const signs = (hash, salt) => signsItself({ key: spki(KEYS.limitedPss), signer, hash, salt });
  const answers = [signs("sha256", 33), signs("sha256", 31), signs("sha384", 32), signs("sha256", undefined)];
  expect(await Promise.all(answers)).toEqual([true, false, false, false]);
});

test("an ECDSA signature counts only as DER writes it", async () => {
  const partsOf = (der) => [der.subarray(4, 4 + der[3]), der.subarray(6 + der[3])];
  const changes = [
    (der) => sequence(...partsOf(der).map((number) => element(2, [0], number))),
    (der) => Buffer.concat([der, Buffer.of(0)]),
    (der) => Buffer.concat([Buffer.of(0x30, 0x81), der.subarray(1)]),
    (der) => sequence(element(2, partsOf(der)[0])),
    () => Buffer.of(),
  ];
  for (const changeSignature of changes) expect(await signsItself({ changeSignature })).toBe(false);
});

test("a page with no crypto.subtle is told so, and can still compare names", async () => {
  const root = made();
  vi.stubGlobal("crypto", {});
  onTestFinished(() => void vi.unstubAllGlobals());
  for (const call of [isSignedBy(root, root), orderChain(root, []), matchesPrivateKey(root, pemOf(KEYS.rsa))])
    await expect(call).rejects.toMatchObject(refusal(/no crypto\.subtle.*HTTPS/));
  expect(isIssuedBy(root, root)).toBe(true);
});

test("a runtime's refusal is an error, and not false", async () => {
  const importKey = vi.spyOn(crypto.subtle, "importKey").mockRejectedValue(new DOMException("", "DataError"));
  onTestFinished(() => importKey.mockRestore());
  const root = made({ key: KEYS.ed25519 });
  await expect(isSignedBy(root, root)).rejects.toMatchObject(refusal(/ED25519/));
  await expect(matchesPrivateKey(root, pemOf(KEYS.ed25519))).rejects.toMatchObject(refusal(/ED25519/));
});

test("a runtime that calls even a sound signature false is not believed", async () => {
  const verify = vi.spyOn(crypto.subtle, "verify").mockResolvedValue(false);
  onTestFinished(() => verify.mockRestore());
  await expect(signsItself({ key: KEYS.p384, hash: "sha1" })).rejects.toMatchObject(refusal(/SHA1.*secp384r1/));
});

test("each takes details or their clone, and nothing else", async () => {
  const root = made();
  const [clone, plain] = [structuredClone(root), parseCertificate(root.der, { der: true })];
  expect([isIssuedBy(clone, clone), await isSignedBy(clone, clone)]).toEqual([true, true]);
  expect(() => isIssuedBy(root, plain)).toThrow(/issuer must be what inspectCertificate returns/);
  await expect(isSignedBy(root.der, root)).rejects.toThrow(TypeError);
  await expect(orderChain(root, root)).rejects.toThrow(TypeError);
  await expect(isSignedBy({ ...root, der: root.der.subarray(1) }, root)).rejects.toMatchObject({
    code: "INVALID_ARGUMENT",
  });
});
