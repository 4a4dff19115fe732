import { spawnSync } from "node:child_process";
import { createPublicKey } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { inspectCertificate, isIssuedBy, isSignedBy, matchesPrivateKey } from "../../../ts/details.js";
import { attribute, commonName, element, oid, sequence, set, toDer, toPem, utf8 } from "../../support/der.js";
import { joined } from "../../support/helpers.js";
import { issue, KEYS, SIGNATURES } from "../../support/issuing.js";
import { oddKeys } from "../../support/keys.js";
import { randomSource } from "../support/mutate.js";
import { askNative } from "../support/oracle.js";

const askOfEach = (verb, pairs) =>
  askNative(pairs.map(([first, second]) => [verb, first.length, 0, joined(first, second)]));
const nativeAnswers = (pairs) => askOfEach("issuer", pairs).map(([fault, isSigned]) => [fault === 0, isSigned === 1]);
const orCode = (promise) => promise.catch((error) => error.code ?? Promise.reject(error));

function inspected(der) {
  try {
    return inspectCertificate(der);
  } catch (error) {
    if (!/_CERTIFICATE$/.test(error.code)) throw error;
    return undefined;
  }
}

/** Returns how often each answer was true, and how many signatures could not be checked. */
async function expectSame(pairs) {
  const native = nativeAnswers(pairs);
  const counts = { issued: 0, signed: 0, unsupported: 0 };
  for (const [index, pair] of pairs.entries()) {
    const [certificate, issuer] = pair.map((der) => inspectCertificate(der));
    const [isIssued, isSigned] = [isIssuedBy(certificate, issuer), await orCode(isSignedBy(certificate, issuer))];
    const expected = isSigned === "UNSUPPORTED" ? [native[index][0], isSigned] : native[index];
    expect([isIssued, isSigned], pair.map((der) => der.toString("base64")).join("\n")).toEqual(expected);
    counts.issued += Number(isIssued);
    counts[isSigned === "UNSUPPORTED" ? "unsupported" : "signed"] += Number(isSigned !== false);
  }
  return counts;
}

const FOLDER = "openssl-src/source/test/certs";
const blocksInTarball = (label) =>
  readdirSync(FOLDER)
    .filter((name) => name.endsWith(".pem"))
    .flatMap(
      (name) => readFileSync(`${FOLDER}/${name}`, "utf8").match(new RegExp(`-----BEGIN ${label}-----[^-]*`, "g")) ?? [],
    )
    .map(toDer);
const tarballs = blocksInTarball("CERTIFICATE").filter(inspected);

test("OpenSSL's own test certificates: each with all of its issuer's name, and with some others", async () => {
  const details = tarballs.map(inspected);
  const pairs = details.flatMap(({ issuer }, first) =>
    details.flatMap(({ subject }, second) =>
      subject.toLowerCase() === issuer.toLowerCase() || (first + second) % 97 === 0
        ? [[tarballs[first], tarballs[second]]]
        : [],
    ),
  );
  const { issued, signed, unsupported } = await expectSame(pairs);
  expect([issued > 1000, signed > 500, unsupported < pairs.length / 10]).toEqual([true, true, true]);
});

test("OpenSSL's own test keys", async () => {
  const keys = blocksInTarball("(RSA |EC )?PRIVATE KEY");
  const distinct = new Map(tarballs.map((der) => [inspected(der).publicKey.der.join(), der]));
  const pairs = [...distinct.values()].flatMap((der) => keys.map((key) => [der, key]));
  const native = askOfEach("key", pairs);
  let matches = 0;
  for (const [index, [der, key]] of pairs.entries()) {
    const answer = await orCode(matchesPrivateKey(inspectCertificate(der), key));
    if (answer !== "UNSUPPORTED") expect(answer, key.toString("base64")).toBe(native[index][0] === 1);
    matches += Number(answer === true);
  }
  expect(matches).toBeGreaterThan(30);
});

test("a key is BAD_KEY just where `openssl pkey -check` calls it invalid", async () => {
  const openssl = (words, input?) => spawnSync("build/native/openssl", words.split(" "), { input, encoding: "utf8" });
  const threePrimes = openssl("genpkey -algorithm RSA -pkeyopt rsa_keygen_primes:3").stdout;
  const holder = issue({ key: createPublicKey(threePrimes).export({ type: "spki", format: "der" }) });
  const damaged = toDer(threePrimes);
  damaged[damaged.length - 1] ^= 1;
  const keys = [
    ...oddKeys(),
    ["three primes", holder, threePrimes],
    ["a wrong third", holder, toPem(damaged, "PRIVATE KEY")],
  ];
  for (const [name, certificate, key] of keys.filter(([name]) => !/oversized|16,384/.test(name))) {
    const answer = await orCode(matchesPrivateKey(inspectCertificate(certificate), key));
    expect(typeof answer === "boolean", name).toBe(openssl("pkey -check -noout", key).status === 0);
  }
});

test("10,000 generated pairs, with names, identifiers, usages and keys that nearly agree", async () => {
  const { below, pick } = randomSource(1);
  const sometimes = (make) => (below(3) === 0 ? [make()] : []);
  const seldom = (make) => (below(30) === 0 ? [make()] : []);
  const text = () => pick(["a b", "a b", "A  B", " a\tb ", "a b", "ab", "a\xa0b", "é", "É"]);
  const value = (string) =>
    pick([
      () => utf8(string),
      () => element(pick([19, 20, 22, 18]), Buffer.from(string, "latin1")),
      () => element(30, Buffer.from(string, "utf16le").swap16()),
      () => element(28, ...Array.from(string, (character) => [0, 0, 0, character.charCodeAt(0)])),
    ])();
  const name = (first = below(4) ? "a b" : text()) => {
    const [common, other] = [attribute("2.5.4.3", value(first)), attribute("2.5.4.10", value("o"))];
    const both = [[set(common, other)], [set(other, common), set()], [set(common, other)]];
    return sequence(...pick([...both, ...both, [set(common), set(other)], [set(other), set(common)], []]));
  };
  const id = () => pick([[1], [1], [1], [2]]);
  const directory = () => element(0xa4, name());
  const subtrees = (tag) => element(tag, sequence(element(pick([0x82, 0x82, 0x89]), "a")));
  const extensions = () => [
    ...sometimes(() => ["2.5.29.14", element(4, id())]),
    ...sometimes(() => ["2.5.29.15", element(3, pick([[2, 4], [2, 4], [7, 0x80], [0, 0x84], [0], [3, 4], [0, 0, 1]]))]),
    ...sometimes(() => ["2.5.29.19", sequence(element(1, [pick([0, 255])]), ...seldom(() => element(2, [255])))]),
    ...sometimes(() => [
      "2.5.29.35",
      sequence(
        ...sometimes(() => element(0x80, id())),
        ...sometimes(() => element(0xa1, pick([element(0x82, "a"), directory()]), directory())),
        ...sometimes(() => element(0x82, id())),
      ),
    ]),
    ...seldom(() => ["1.3.6.1.5.5.7.1.14", sequence(sequence(oid("1.3.6.1.5.5.7.21.1")))]),
    ...seldom(() => [pick(["2.5.29.17", "2.5.29.18"]), sequence(element(0x82, "a"))]),
    ...seldom(() => [
      "2.5.29.30",
      pick([sequence(subtrees(0xa0), subtrees(0xa1)), sequence(), sequence(subtrees(0xa2))]),
    ]),
    ...seldom(() => ["2.5.29.30", pick([sequence(subtrees(0xa1)), element(5)])]),
    ...seldom(() => ["2.5.29.31", sequence(sequence(pick([[], element(0xa2), element(0xa2, directory())])))]),
    ...seldom(() => ["2.16.840.1.113730.1.1", pick([element(3, [0, 1]), element(5)])]),
    ...seldom(() => [pick(["1.3.6.1.5.5.7.1.7", "1.3.6.1.5.5.7.1.8"]), pick([sequence(), element(5)])]),
  ];
  const OTHERS = [["dsa", "sha256"], ["ed448"], ["brainpool", "sha256"], ["rsa", "md5"], ["otherP256", "sha256"]];
  const pairs = Array.from({ length: 10_000 }, () => {
    const [signer, hash, salt] = pick(below(10) ? [["p256", "sha256"], ["ed25519"]] : [...SIGNATURES, ...OTHERS]);
    const key = KEYS[below(10) ? signer : pick([...SIGNATURES, ...OTHERS])[0]];
    return [
      issue({ issuer: name(), signer: KEYS[signer], hash, salt, extensions: extensions() }),
      issue({ subject: name(), issuer: name(), serial: id(), key, signer: KEYS.ed25519, extensions: extensions() }),
    ];
  });
  const { issued, signed } = await expectSame(pairs);
  expect([issued > 500, issued < 5000, signed > 8000]).toEqual([true, true, true]);
});

test.each([["rsa", "sha256"], ["limitedPss", "sha256", 32], ["p256", "sha256"], ["p521", "sha512"], ["ed25519"]])(
  "with any byte changed, a %s signature is never true where OpenSSL's is not",
  async (name, hash, salt) => {
    const sound = issue({ subject: commonName("a"), key: KEYS[name], hash, salt });
    const changed = [...sound].flatMap((byte, at) =>
      [1, 2, 0x20, 0x80].map((bit) => Buffer.from(sound.with(at, byte ^ bit))),
    );
    const readable = changed.filter(inspected);
    const pairs = readable.flatMap((der) => [
      [der, sound],
      [sound, der],
    ]);
    const native = nativeAnswers(pairs);
    const answers = [];
    for (const pair of pairs) answers.push(await orCode(isSignedBy(...pair.map(inspected))));
    const wrong = pairs.filter((_, at) => answers[at] === true && !native[at][1]);
    expect(wrong.slice(0, 1).map((pair) => pair.map((der) => der.toString("hex")))).toEqual([]);
    expect([readable.length > changed.length / 2, answers.includes(true)]).toEqual([true, true]);
  },
);
