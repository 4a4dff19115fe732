// Fuzzes what has TypeScript in it. The runs are seeded, so a failure comes again; `make fuzz` only makes them longer.
import { rootCertificates } from "node:tls";
import { expect, test } from "vitest";
import { inspectCertificate, matchesPrivateKey } from "../../ts/details.js";
import { BioError, memoryUsage, parseCertificate, readCertificates, readCrls, readTimes } from "../../ts/index.js";
import { openPkcs12 } from "../../ts/pkcs12.js";
import { inPieces, ocspResponse, signer, timestampReply, timestampToken, withAltNames } from "../support/containers.js";
import { certificate, commonName, crl, element, fixture, oid, toDer, toPem, utf8 } from "../support/der.js";
import { DECOYS, FORMS } from "../support/forms.js";
import { everyEncoding, withHeaders } from "../support/headers.js";
import { issue, KEYS, pemOf, spki } from "../support/issuing.js";
import { aesSafe, bag, bmp, certificateBag, clearSafe, lockedStore, store, tripleDesSafe } from "../support/pkcs12.js";
import { expectExact } from "./support/exact.js";
import { mutate, randomSource } from "./support/mutate.js";

const SECONDS = Number(process.env.FUZZ_SECONDS ?? 0);
const BATCH = 1000;

/** `runBatch` tries BATCH inputs, and returns how many of them were read. */
function fuzz(name, batches, runBatch) {
  test(name, { timeout: (SECONDS + 300) * 1000 }, async () => {
    const [random, deadline] = [randomSource(1), Date.now() + SECONDS * 1000];
    let [runs, read] = [0, 0];
    for (; runs < batches * BATCH || Date.now() < deadline; runs += BATCH) read += await runBatch(random);
    if (SECONDS > 0) console.log(`${name}: ${runs} runs, of which ${read} were read`);
    expect([read > runs / 50, read < runs, memoryUsage().usedBytes]).toEqual([true, true, 0]);
  });
}

const batchOf = (make) => Array.from({ length: BATCH }, make);

/** Undefined for a BioError. Any other exception fails the test. */
function attempt(input, read) {
  try {
    return read(input);
  } catch (error) {
    if (error instanceof BioError) return undefined;
    throw new Error(`on ${input.toString("base64")}`, { cause: error });
  }
}

const [a, b] = ["a", "b"].map((name) => certificate({ subject: commonName(name) }));
const DER_PIECES = [
  [0x30, 0x80],
  [0, 0],
  [0x30, 0x82, 1],
  [0x24, 0x80],
  [0x3f, 0x10],
  [2, 1, 0],
  [5, 0],
  [0xa0, 0x80],
];
const MARKERS = ["BEGIN", "END"].flatMap((word) =>
  ["CERTIFICATE", "X509 CRL", "FOO"].map((label) => `-----${word} ${label}-----\n`),
);
const TEXT_PIECES = [
  ...MARKERS,
  ..."\n\r -=#:%\\\"'&\0\ufeff",
  "\n\n",
  "Proc-Type: 4,ENCRYPTED\n",
  "MII",
  "0x30, ",
  "\\x30",
];

const OBJECTS = [
  a,
  certificate({ version: [] }),
  withHeaders(b, () => "indefinite"),
  crl(),
  ocspResponse({ certificates: [a] }),
  timestampReply(timestampToken("20260101000000Z", [a], [signer("260101000000Z")])),
  store([clearSafe([certificateBag(a)])]),
  lockedStore([b], ""),
  ...["chain.p7b", "indefinite.p7m", "trusted.pem", "request.csr"].map((name) => toDer(fixture(name))),
];
const LISTS = [JSON.stringify, (der) => Array.from(der, (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("")];
const options = { der: true, pkcs12: (bytes) => openPkcs12(bytes, "") };

function checkSearch(input) {
  const certificates = attempt(input, (bytes) => readCertificates(bytes, options));
  const [crls, times] = [readCrls, readTimes].map((read) => attempt(input, (bytes) => read(bytes, options)));
  const shown = input.toString("base64");
  // What was found is a whole object: alone, it reads the same.
  for (const found of certificates ?? [])
    expect(JSON.stringify(readCertificates(found.der, options)), shown).toBe(JSON.stringify([found]));
  // Asking for less never gives a shorter list.
  const count = (kind, field) => times.filter((time) => time.kind === kind && time.field === field).length;
  if (times && certificates) expect(certificates.length, shown).toBe(count("certificate", "notAfter"));
  if (times && crls) expect(crls.length, shown).toBe(count("crl", "thisUpdate"));
  return certificates !== undefined;
}

fuzz("search: any mixture, changed, is read consistently or gets a typed error", 5, (random) => {
  const { below, pick } = random;
  const part = () => {
    const der = below(3) === 0 ? mutate(random, pick(OBJECTS), DER_PIECES) : pick(OBJECTS);
    return Buffer.from(
      below(5) === 0 || der.length === 0 ? pick(DECOYS) : pick([...Object.values(FORMS), ...LISTS])(der, "CERTIFICATE"),
    );
  };
  const file = () =>
    Buffer.concat(
      Array.from({ length: 1 + below(3) }, () => [part(), Buffer.from(pick(["\n", "", " words".repeat(400)]))]).flat(),
    );
  return batchOf(() => mutate(random, file(), [...DER_PIECES, ...TEXT_PIECES])).filter(checkSearch).length;
});

const named = certificate({
  extensions: withAltNames(
    element(0x82, "a.test"),
    element(0xa4, commonName("x")),
    element(0xa0, oid("1.2.3"), element(0xa0, utf8("y"))),
    element(0xa5, element(0xa1, utf8("z"))),
  ),
});
const CERTIFICATES = [
  named,
  toDer(fixture("leaf.pem")),
  toDer(rootCertificates[0]),
  ...[...everyEncoding(named)].filter((_, at) => at % 40 === 0),
];
const FRONTS = [
  "",
  "",
  "0 s:CN=é\n",
  "Bag Attributes\n  key\n",
  toPem("abc", "FOO"),
  toPem(a, "THING"),
  toPem(crl(), "X509 CRL"),
  toPem(b).replace(/^./gm, "# $&"),
  ...DECOYS.filter((decoy) => /BEGIN [^C]/.test(decoy)),
];

fuzz("exact: changed PEM and DER give OpenSSL's certificate or none", 10, (random) => {
  const { below, pick } = random;
  const pem = (der) =>
    `${pick(FRONTS)}${pick(FRONTS)}${toPem(der, "CERTIFICATE", pick([64, 64, 76, 253, 254, 9999]))}${toPem(b)}`;
  const changed = () => mutate(random, pick(CERTIFICATES), DER_PIECES);
  const inputs = batchOf(() =>
    below(2) === 0 ? mutate(random, pem(pick(CERTIFICATES)), TEXT_PIECES) : pick([pem, Buffer.from])(changed()),
  );
  // What a proxy sends is held to the same rule, once it is unwrapped.
  for (const der of inputs.filter((input) => input[0] === 0x30).slice(0, 50)) {
    const wrapped = attempt(Buffer.from(`:${der.toString("base64")}:`), parseCertificate);
    if (wrapped) expect(parseCertificate(toPem(der))).toEqual(wrapped);
  }
  return expectExact(inputs).ours;
});

fuzz("pkcs12: a changed store gives its certificates or a typed error", 10, (random) => {
  const { below, pick } = random;
  const whole = [a, b].map(certificateBag);
  return batchOf(() => {
    // Changed before it is encrypted and given its MAC, so that the parts behind those are reached.
    const stage = below(3);
    const changing = (at, bytes) => (at === stage ? mutate(random, bytes, DER_PIECES) : bytes);
    const bags = [changing(0, whole[0]), pick([whole[1], bag(6, element(0x30, whole[1]))])];
    const safe = pick([() => aesSafe(bags, "é"), () => tripleDesSafe(bags, bmp("é")), () => clearSafe(bags)])();
    const mac = pick([bmp("é"), undefined]);
    const bytes = changing(
      2,
      store([changing(1, safe)], mac, { wrap: pick([undefined, (covered) => inPieces(covered, 99)]) }),
    );
    const ders = attempt(bytes, (each) => openPkcs12(each, "é"));
    if (ders && mac && stage === 2 && bytes.includes("saltsalt", -20))
      expect(
        ders.map((der) => Buffer.from(der)),
        bytes.toString("base64"),
      ).toEqual([a, b]);
    return ders;
  }).filter(Boolean).length;
});

const KEY_FILES = [["smallRsa", "pkcs1"], ["smallRsa"], ["p256", "sec1"], ["p256"], ["ed25519"]].map(
  ([name, form]) => ({
    certificate: inspectCertificate(issue({ key: spki(KEYS[name]) })),
    stranger: inspectCertificate(
      issue({ key: spki(KEYS[{ smallRsa: "rsa", p256: "otherP256" }[name] ?? "otherEd25519"]) }),
    ),
    pem: pemOf(KEYS[name], form),
  }),
);

fuzz("keys: a changed key gives an answer or a typed error, and matches no stranger", 5, async (random) => {
  let answers = 0;
  for (const { certificate, stranger, pem } of batchOf(() => random.pick(KEY_FILES))) {
    const key = random.below(3) ? mutate(random, toDer(pem), DER_PIECES) : mutate(random, pem, TEXT_PIECES);
    const ask = (holder) =>
      matchesPrivateKey(holder, key).catch((error) =>
        expect(error.code, error.stack).toMatch(/^(BAD_KEY|UNSUPPORTED)$/),
      );
    expect(await ask(stranger)).not.toBe(true);
    answers += Number(typeof (await ask(certificate)) === "boolean");
  }
  return answers;
});
