import { createHash, X509Certificate } from "node:crypto";
import { expect, test } from "vitest";
import { inspectCertificate } from "../../ts/details.js";
import { parseCertificate, readCertificates } from "../../ts/index.js";
import { withAltNames } from "../support/containers.js";
import { attribute, certificate, commonName, element, fixture, oid, sequence, set, utf8 } from "../support/der.js";
import { dnsName, withExtensions } from "../support/extensions.js";
import { expectCode } from "../support/helpers.js";

const readOne = (fields) => readCertificates(certificate(fields))[0];

test.each([
  [commonName(' a,b+"c\\\0\t'), ' a,b+"c\\\0\t'],
  [commonName(element(30, [0x20, 0xac])), "€"],
  [commonName(""), ""],
  [sequence(set(attribute("2.5.4.3", utf8("first"))), set(attribute("2.5.4.3", utf8("last")))), "last"],
  [sequence(set(attribute("2.5.4.10", utf8("CN=no")))), null],
  [sequence(), null],
])("the common name of subject %#", (subject, name) => expect(readOne({ subject }).commonName).toBe(name));

test("alternative names are worded as OpenSSL's are", () => {
  const extensions = withAltNames(
    element(0x82, "a.test, DNS:b.test"),
    element(0x87, [192, 0, 2, 1]),
    element(0x87, Buffer.from("20010db8000000000000000000000001", "hex")),
    element(0x81, "a@a.test"),
    element(0x86, "spiffe://a.test/x"),
    element(0xa0, oid("1.3.6.1.4.1.311.20.2.3"), element(0xa0, utf8("é@a.test"))),
    element(0xa4, commonName("a/é")),
  );
  expect(readOne({ subject: sequence(), extensions }).altNames).toEqual([
    "DNS:a.test, DNS:b.test",
    "IP Address:192.0.2.1",
    "IP Address:2001:DB8:0:0:0:0:0:1",
    "email:a@a.test",
    "URI:spiffe://a.test/x",
    "othername: UPN:é@a.test",
    "DirName:/CN=a\\/\\xC3\\xA9",
  ]);
});

const ALT_NAMES = "2.5.29.17";
const ODD_NAMES = [dnsName("a.test\0.b.test"), Buffer.of(0x82, 9), utf8("?"), element(0xa4, [1])];

test.each([
  ...ODD_NAMES.map((odd) => [[[ALT_NAMES, sequence(dnsName("a.test"), odd)]]]),
  [[[ALT_NAMES, element(5)]]],
  [["a", "b"].map((name) => [ALT_NAMES, sequence(dnsName(name))])],
])("corrupt alternative names %# are refused in an identity, and cost a search no dates", (extensions) => {
  const der = withExtensions(extensions);
  const [read] = readCertificates(der);
  expect([read.altNames, read.commonName, read.notAfter.text]).toEqual([["<invalid>"], "subject", "300101000000Z"]);
  expectCode("BAD_CERTIFICATE", () => parseCertificate(der), /subjectAltName/);
});

test("no limit gives an empty list of names, or an empty identifier", () => {
  const huge = "a".repeat(2 ** 24);
  const namesWith = (...extensions) => readCertificates(withExtensions(extensions))[0].altNames;
  expect(namesWith([ALT_NAMES, sequence(dnsName("a"))], ["1.2.3", element(4, huge)])).toEqual(["DNS:a"]);
  expect(namesWith([ALT_NAMES, sequence(dnsName(huge))])).toEqual(["<invalid>"]);
  const long = `1.2${".1".repeat(586)}`;
  const { subject, extensions, extendedKeyUsage } = inspectCertificate(
    withExtensions(
      [
        [long, element(5)],
        ["2.5.29.37", sequence(oid(long))],
      ],
      { subject: sequence(set(attribute(long, utf8("a")))) },
    ),
  );
  expect([subject, extensions[0].oid, extendedKeyUsage]).toEqual(["<invalid>=#0C0161", "<invalid>", ["<invalid>"]]);
});

test("der is given on request only, without OpenSSL's trust settings", () => {
  const files = ["leaf.pem", "trusted.pem"].map(fixture);
  expect(files.flatMap(readCertificates).map((each) => "der" in each)).toEqual([false, false]);
  const fingerprint = new X509Certificate(files[0]).fingerprint256.replaceAll(":", "").toLowerCase();
  for (const file of files) {
    const [{ der }] = readCertificates(file, { der: true });
    expect([createHash("sha256").update(der).digest("hex"), der.buffer.byteLength]).toEqual([fingerprint, der.length]);
  }
  expect(() => readCertificates(files[0], { der: "yes" })).toThrow(TypeError);
});
