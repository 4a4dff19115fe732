import { generateKeyPairSync } from "node:crypto";
import fc from "fast-check";
import { expect, test } from "vitest";
import { BioError, readCertificates, readCrls, WasmBuffer } from "../../ts/index.js";
import { javaKeystore, ocspResponse } from "../support/containers.js";
import { certificate, commonName, element, fixture, oid, sequence, toDer, toPem } from "../support/der.js";
import { expectCode, runs, thrownBy } from "../support/helpers.js";
import { WRAPPINGS } from "../support/wrappings.js";

const [leaf, root, list] = ["leaf.pem", "root.pem", "list.crl"].map((name) => String(fixture(name)));
const chain = readCertificates(leaf + root);

test.each(Object.keys(WRAPPINGS))("reads %s", (name) => {
  const wrap = WRAPPINGS[name];
  expect(readCertificates(wrap(leaf + root))).toEqual(chain);
  expect(readCertificates(Buffer.from(wrap(leaf)))).toEqual([chain[0]]);
  expect(readCrls(wrap(list))).toEqual(readCrls(list));
});

test("any bundle, at any line width, in any wrapping, gives its certificates", () => {
  const names = fc.array(fc.stringMatching(/^[a-z]{1,40}$/), { minLength: 1, maxLength: 4 });
  const property = fc.property(
    names,
    fc.integer({ min: 1, max: 400 }),
    fc.constantFrom(...Object.keys(WRAPPINGS)),
    (subjects, width, name) => {
      const pem = subjects
        .map((subject) => toPem(certificate({ subject: commonName(subject) }), "CERTIFICATE", width))
        .join("");
      expect(readCertificates(WRAPPINGS[name](pem)).map(({ subject }) => subject)).toEqual(
        subjects.map((subject) => `CN=${subject}`),
      );
    },
  );
  fc.assert(property, runs(2000));
});

/** How many certificates, or the error's code. Any other exception fails the test. */
function outcome(input) {
  try {
    return readCertificates(input).length;
  } catch (error) {
    if (!(error instanceof BioError)) throw error;
    return error.code;
  }
}

test("a bundle cut off anywhere in its last certificate is never a shorter list", () => {
  for (const wrap of [String, WRAPPINGS.CRLF, WRAPPINGS.DER]) {
    const [first, whole] = [wrap(leaf).length, wrap(leaf + root)];
    const complete = wrap === WRAPPINGS.DER ? whole.length : whole.search(/=*\s+-----END CERTIFICATE-----\s*$/);
    for (let size = first + 1; size < complete; size++) {
      expect(expectCode("BAD_CERTIFICATE", () => readCertificates(whole.slice(0, size))).position).toBe(2);
    }
  }
});

test("no single damaged character or byte makes a shorter list", () => {
  const property = fc.property(
    fc.constantFrom(Buffer.from(leaf + root), WRAPPINGS.DER(leaf + root)),
    fc.nat(),
    fc.nat(255),
    (bundle, at, byte) => {
      const damaged = Buffer.from(bundle);
      damaged[at % damaged.length] = byte;
      expect([2, "BAD_CERTIFICATE", "NO_CERTIFICATE"]).toContain(outcome(damaged));
    },
  );
  fc.assert(property, runs(20_000));
});

test("any jumble of the pieces of such files is read or gets a typed error", () => {
  const pieces = [
    "-----BEGIN ",
    "-----END ",
    "CERTIFICATE",
    "PKCS7",
    "-----",
    "\n",
    "=",
    "%",
    "%0A",
    "\\",
    "\\u",
    ":",
    ",",
    "MII",
    "\0",
    "é",
    "0",
    leaf,
  ];
  const property = fc.property(fc.array(fc.constantFrom(...pieces)), (parts) => {
    expect(String(outcome(parts.join("")))).toMatch(/^(\d+|BAD_CERTIFICATE|NO_CERTIFICATE)$/);
  });
  fc.assert(property, runs(5000));
});

test("reads PKCS#7, other labels, and every kind of array", () => {
  const p7b = fixture("chain.p7b");
  for (const input of [p7b, toDer(p7b), toPem(toDer(p7b)), toDer(p7b).toString("base64")])
    expect(readCertificates(input)).toEqual(chain);
  expect(readCrls(p7b)).toEqual(readCrls(list));
  const der = toDer(leaf);
  const shared = new Uint8Array(new SharedArrayBuffer(leaf.length));
  shared.set(Buffer.from(leaf));
  using buffer = new WasmBuffer(der.length);
  buffer.bytes.set(der);
  const forms = [
    fixture("indefinite.p7m"),
    fixture("trusted.pem"),
    toPem(der, "TRUSTED CERTIFICATE"),
    toPem(der, "X509 CERTIFICATE"),
    new Uint8Array(der).buffer,
    Buffer.concat([der, Buffer.from("\r\n")]),
    shared,
    buffer.bytes,
    list + leaf,
  ];
  for (const input of forms) expect(readCertificates(input)).toEqual([chain[0]]);
});

test("reads files of different encodings that were joined", () => {
  expect(readCertificates(Buffer.concat([WRAPPINGS["UTF-16LE"](leaf), Buffer.from(root)]))).toEqual(chain);
});

test.each([
  ["a lost first half", leaf + root.split("\n").slice(5).join("\n"), /Certificate 2 .*beginning is lost/],
  ["a bad character", leaf + root.replace(/(\n.*\n.{9})./, "$1*"), /Certificate 2 .*not base64/],
  ["a lost line", leaf.replace(/\n.{64}\n(.{64})\n/, "\n$1\n"), /Certificate 1/],
  ["a lost last line", leaf.replace(/\n.*\n-----END/, "\n-----END"), /cut off/],
  ["an empty block", toPem([]), /empty/],
  ["a request under a certificate's label", toPem(toDer(fixture("request.csr"))), /corrupt/],
  ["bare base64 cut off", toDer(leaf).toString("base64").slice(0, 500), /cut off/],
  [
    "bare base64 with a bad character",
    toDer(leaf)
      .toString("base64")
      .replace(/(.{99})./, "$1*"),
    /does not belong/,
  ],
  ["a cut-off PKCS#7", toDer(fixture("chain.p7b")).subarray(0, 1400), /PKCS#7 around it is cut off/],
])("names %s", (_, input, cause) => {
  expectCode("BAD_CERTIFICATE", () => readCertificates(input), cause);
});

test.each([
  ["no END line", leaf.replace(/-----END.*/, "") + root],
  ["no BEGIN line", leaf + root.replace(/.*\n/, "")],
  ["labels that differ", leaf + root.replace("END CERTIFICATE", "END X509 CRL")],
  ["the wrong label", leaf + root.replaceAll("CERTIFICATE", "PRIVATE KEY")],
])("reads whole certificates with %s", (_, input) => expect(readCertificates(input)).toEqual(chain));

const holder = sequence(element(0xa0, sequence(), element(2, [1])));
const attributeCertificate = sequence(sequence(element(2, [1]), holder, element(0xa0, sequence())));
const { privateKey, publicKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
const keys = ["pem", "der"].flatMap((format) => [
  privateKey.export({ format, type: "pkcs8" }),
  privateKey.export({ format, type: "sec1" }),
  privateKey.export({ format, type: "pkcs8", cipher: "aes-128-cbc", passphrase: "example" }),
  publicKey.export({ format, type: "spki" }),
]);

test.each([
  ...keys.map((key) => [/private or public key/, key]),
  [/private or public key/, keys[4].toString("base64")],
  [/signing request/, fixture("request.csr")],
  [/signing request/, toDer(fixture("request.csr"))],
  [/openssl pkcs12/, fixture("no-keys.p12")],
  [/use readCrls/, list],
  [/use readCrls/, toDer(list)],
  [/HTML page/, "<!DOCTYPE html><title>404</title>"],
  [/PEM of some other thing/, toPem(Buffer.alloc(99, 7), "DH PARAMETERS")],
  [/encrypted mail/, sequence(oid("1.2.840.113549.1.7.3"), element(0xa0, sequence()))],
  [/attribute certificate/, attributeCertificate],
  [/attribute certificate/, attributeCertificate.toString("base64")],
  [/OCSP response that holds none/, ocspResponse({})],
  [/keystore that holds none/, javaKeystore([])],
  [/empty/, " \n"],
  [/neither PEM/, "0 results were found"],
  [/neither PEM/, Uint8Array.of(0x89, 0x50, 0x4e, 0x47)],
])("says what it was given: %s", (advice, input) => {
  expectCode("NO_CERTIFICATE", () => readCertificates(input), advice);
});

test("readCrls points to readCertificates", () => {
  expectCode("NO_CERTIFICATE", () => readCrls(leaf), /use readCertificates/);
});

test("no error quotes a key", () => {
  const body = toDer(keys[0]).toString("base64");
  for (const input of [
    keys[0],
    keys[0].slice(0, 120),
    toPem(toDer(keys[0])),
    body.slice(0, 90),
    `-----BEGIN ${body.slice(60, 120)}-----`,
  ]) {
    const error = thrownBy(() => readCertificates(input));
    expect(error.message + JSON.stringify(error)).not.toMatch(/[A-Za-z0-9+/]{18}/);
  }
});
