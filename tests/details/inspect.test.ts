import { createHash, generateKeyPairSync, X509Certificate } from "node:crypto";
import { expect, test } from "vitest";
import { inspectCertificate, matchesHost } from "../../ts/details.js";
import { memoryUsage, parseCertificate } from "../../ts/index.js";
import {
  attribute,
  certificate,
  commonName,
  element,
  fixture,
  oid,
  sequence,
  set,
  toPem,
  utf8,
} from "../support/der.js";
import { EXTENSIONS, withExtensions } from "../support/extensions.js";
import { expectCode } from "../support/helpers.js";
import { HEADER_VALUES } from "../support/proxies.js";

const keyOf = (key) => inspectCertificate(certificate({ key })).publicKey;

test("has parseCertificate's fields, and agrees with node:crypto on the rest", () => {
  for (const pem of [fixture("leaf.pem"), fixture("root.pem"), fixture("trusted.pem")]) {
    const theirs = new X509Certificate(pem);
    const details = inspectCertificate(pem);
    expect(details).toMatchObject({
      ...parseCertificate(pem, { der: true }),
      isCa: theirs.ca,
      sha1Fingerprint: theirs.fingerprint,
      sha256Fingerprint: theirs.fingerprint256,
    });
    expect(Buffer.from(details.publicKey.der)).toEqual(theirs.publicKey.export({ type: "spki", format: "der" }));
  }
  expect(memoryUsage().usedBytes).toBe(0);
});

test("takes what parseCertificate takes, and refuses what it refuses", () => {
  for (const write of Object.values(HEADER_VALUES))
    expect(inspectCertificate(write(certificate()))).toEqual(inspectCertificate(certificate()));
  expectCode("NO_CERTIFICATE", () => inspectCertificate(` ${toPem(certificate()).repeat(2)}`), /indented/);
  expectCode("BAD_CERTIFICATE", () => inspectCertificate(certificate().subarray(0, -1)), /cut off/);
  expect(() => inspectCertificate(5)).toThrow(TypeError);
});

test("decodes each extension", () => {
  const details = inspectCertificate(withExtensions(Object.values(EXTENSIONS)));
  expect(details).toMatchObject({
    isCa: true,
    pathLength: 300,
    keyUsage: ["digitalSignature", "keyCertSign", "cRLSign", "decipherOnly"],
    extendedKeyUsage: ["serverAuth", "OCSPSigning", "1.2.3"],
    subjectKeyId: "6D:FF:02",
    authorityKeyId: "AB:00",
    ocspUrls: ["http://ocsp.test"],
    caIssuerUrls: ["http://ca.test/ca.crt"],
    crlUrls: ["http://crl.test/1", "ldap://crl.test/2"],
  });
  expect(details.extensions).toEqual(
    Object.values(EXTENSIONS).map(([type, value]) => ({ oid: type, critical: false, value: new Uint8Array(value) })),
  );
});

test("a missing extension is null, and an empty one an empty list", () => {
  expect(inspectCertificate(certificate({ version: [] }))).toMatchObject({
    ...{ isCa: false, pathLength: null, keyUsage: null, extendedKeyUsage: null },
    ...{ subjectKeyId: null, authorityKeyId: null, ocspUrls: [], caIssuerUrls: [], crlUrls: [], extensions: [] },
  });
  const empty = withExtensions([
    ["2.5.29.15", element(3, [0])],
    ["2.5.29.37", sequence()],
  ]);
  expect(inspectCertificate(empty)).toMatchObject({ keyUsage: [], extendedKeyUsage: [] });
});

test("an unused bit is no usage", () => {
  expect(inspectCertificate(withExtensions([["2.5.29.15", element(3, [7, 0xff])]])).keyUsage).toEqual([
    "digitalSignature",
  ]);
});

test("an unknown extension is kept as it is, however often it appears", () => {
  const marked = (flag) => sequence(oid("1.2.3"), element(1, [flag]), element(4, "not DER"));
  const { extensions } = inspectCertificate(
    certificate({ extensions: element(0xa3, sequence(marked(255), marked(0))) }),
  );
  expect(extensions.map(({ critical, value }) => `${critical} ${Buffer.from(value)}`)).toEqual([
    "true not DER",
    "false not DER",
  ]);
});

test.each(Object.entries(EXTENSIONS))("%s is named if it is corrupt or appears twice", (name, [type, value]) => {
  const cases = [
    ["is corrupt", [[type, value.subarray(0, -1)]]],
    ["is corrupt", [[type, element(5)]]],
    ["is corrupt", [[type, []]]],
    ["appears twice", Array(2).fill([type, value])],
  ];
  for (const [fault, list] of cases)
    expectCode("BAD_CERTIFICATE", () => inspectCertificate(withExtensions(list)), `its ${name} extension ${fault}`);
});

test("a URL with a NUL in it is corrupt", () => {
  const points = sequence(sequence(element(0xa0, element(0xa0, element(0x86, "http://a.test\0.evil.test")))));
  expectCode("BAD_CERTIFICATE", () => inspectCertificate(withExtensions([["2.5.29.31", points]])), /crlDistribution/);
});

test("attributes are unescaped, and in the certificate's order", () => {
  const subject = sequence(
    set(attribute("2.5.4.10", utf8("Zürich, Inc.")), attribute("1.2.3", utf8("a\0b"))),
    set(attribute("2.5.4.3", element(30, Buffer.from("é+", "utf16le").swap16()))),
  );
  expect(inspectCertificate(certificate({ subject }))).toMatchObject({
    subjectAttributes: [
      { name: "O", value: "Zürich, Inc." },
      { name: "1.2.3", value: "a\0b" },
      { name: "CN", value: "é+" },
    ],
    issuerAttributes: [{ name: "CN", value: "issuer" }],
  });
});

test.each([
  ["rsa", { modulusLength: 1031 }, ["rsaEncryption", 1031, null]],
  ["rsa-pss", { modulusLength: 1024 }, ["rsassaPss", 1024, null]],
  ["dsa", { modulusLength: 1024 }, ["dsaEncryption", 1024, null]],
  ["ec", { namedCurve: "P-521" }, ["id-ecPublicKey", 521, "secp521r1"]],
  ["ec", { namedCurve: "P-256", paramEncoding: "explicit" }, ["id-ecPublicKey", 256, null]],
  ["ed448", {}, ["ED448", null, null]],
])("names a key of type %s with %j", (type, options, expected) => {
  const { algorithm, bits, curve } = keyOf(
    generateKeyPairSync(type, options).publicKey.export({ type: "spki", format: "der" }),
  );
  expect([algorithm, bits, curve]).toEqual(expected);
});

test("an unknown algorithm or curve is dotted, and a corrupt key has no size", () => {
  const key = (...algorithm) => keyOf(sequence(sequence(...algorithm), element(3, [0, 1])));
  expect(key(oid("2.25.329800735698586629295641978511506172918")).algorithm).toBe(
    "2.25.329800735698586629295641978511506172918",
  );
  expect(key(oid("1.2.840.10045.2.1"), oid("1.2.3"))).toMatchObject({ curve: "1.2.3", bits: null });
  expect(key(oid("1.2.840.113549.1.1.1"))).toMatchObject({ algorithm: "rsaEncryption", bits: null });
});

test("a PSS key whose parameters are a NULL has no size, since OpenSSL can't load it", () => {
  const numbers = element(3, [0], sequence(element(2, [1, 1]), element(2, [3])));
  const bitsWith = (...parameters) =>
    keyOf(sequence(sequence(oid("1.2.840.113549.1.1.10"), ...parameters), numbers)).bits;
  expect([bitsWith(), bitsWith(sequence()), bitsWith(element(5))]).toEqual([9, 9, null]);
});

test("a certificate whose details are many times its own size is read whole", () => {
  const purposes = sequence(...Array(20_000).fill(oid("1.2")));
  const der = withExtensions([["2.5.29.37", purposes]]);
  const { extendedKeyUsage, sha256Fingerprint } = inspectCertificate(der);
  expect(extendedKeyUsage).toEqual(Array(20_000).fill("1.2"));
  expect(sha256Fingerprint.replaceAll(":", "").toLowerCase()).toBe(createHash("sha256").update(der).digest("hex"));
});

test("its bytes are the caller's own", () => {
  const first = inspectCertificate(fixture("leaf.pem"));
  const copy = structuredClone([first.der, first.publicKey.der, first.extensions]);
  inspectCertificate(fixture("root.pem"));
  expect([first.der, first.publicKey.der, first.extensions]).toEqual(copy);
  for (const bytes of [first.der, first.publicKey.der, first.extensions[0].value])
    expect(bytes.buffer.byteLength).toBe(bytes.length);
});

test("the DER that a search gives is inspected as it is, whatever text its extensions hold", () => {
  const outer = withExtensions([["1.2.3", utf8(`\n${toPem(certificate({ subject: commonName("inner") }))}`)]]);
  expect(inspectCertificate(outer).commonName).toBe("subject");
  const followedByPem = Buffer.concat([certificate(), Buffer.from(`\n${toPem(outer)}`)]);
  expectCode("NO_CERTIFICATE", () => inspectCertificate(followedByPem), /DER that holds PEM/);
});

test("with partial, a bad extension loses its own fields, and the result is of no use for a decision", () => {
  const { keyUsage, basicConstraints, crlDistributionPoints, authorityInfoAccess } = EXTENSIONS;
  const der = withExtensions([
    keyUsage,
    keyUsage,
    keyUsage,
    [authorityInfoAccess[0], "junk"],
    basicConstraints,
    crlDistributionPoints,
  ]);
  const [partial, whole] = [
    inspectCertificate(der, { partial: true }),
    inspectCertificate(withExtensions([basicConstraints])),
  ];
  expect(partial.faults).toEqual([
    "its keyUsage extension appears twice",
    "its authorityInfoAccess extension is corrupt",
  ]);
  expect(Object.keys(whole).filter((field) => !(field in partial))).toEqual([
    "keyUsage",
    "ocspUrls",
    "caIssuerUrls",
    "extensions",
  ]);
  expect([partial.isCa, partial.crlUrls.length, partial.publicKey]).toEqual([true, 2, whole.publicKey]);
  expect(() => matchesHost(partial, "subject")).toThrow(TypeError);
  expect(inspectCertificate(whole.der, { partial: true })).toEqual({ ...whole, faults: [] });
});
