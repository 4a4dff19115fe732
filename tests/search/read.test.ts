import { expect, test } from "vitest";
import { memoryUsage, readCertificates, readCrls } from "../../ts/index.js";
import {
  attribute,
  certificate,
  commonName,
  crl,
  element,
  fixture,
  oid,
  sequence,
  set,
  time,
  toPem,
  utf8,
} from "../support/der.js";
import { expectCode } from "../support/helpers.js";

const readOne = (fields) => readCertificates(certificate(fields))[0];

test("gives plain values that survive JSON", () => {
  const before = memoryUsage().usedBytes;
  const [leaf] = readCertificates(fixture("leaf.pem"));
  expect(JSON.parse(JSON.stringify(leaf))).toEqual({
    subject: "CN=www.example.com,O=Example\\, Ltd.,L=Zürich,C=CH",
    issuer: "CN=Example Root CA,O=Example Trust,C=CH",
    serialNumber: "8F3A5C0129D47E61",
    notBefore: "2026-02-03T00:55:52Z",
    notAfter: "2028-02-03T00:55:52Z",
    commonName: "www.example.com",
    altNames: ["DNS:www.example.com"],
  });
  expect([String(leaf.notAfter), leaf.notAfter.type]).toEqual(["Feb  3 00:55:52 2028 GMT", "UTCTime"]);
  expect(memoryUsage().usedBytes).toBe(before);
});

test("reads version 1, and keys of unknown algorithms", () => {
  expect(readOne({ version: [], key: sequence(sequence(oid("1.2.3.4"), utf8("?")), element(3, [0, 1])) }).subject).toBe(
    "CN=subject",
  );
});

test("reads CRLs of both versions, with or without nextUpdate", () => {
  expect(JSON.parse(JSON.stringify(readCrls(fixture("list.crl"))))).toEqual([
    {
      issuer: "CN=Example Root CA,O=Example Trust,C=CH",
      thisUpdate: "2026-12-01T00:00:00Z",
      nextUpdate: "2027-01-01T00:00:00Z",
    },
  ]);
  expect(readCrls(crl({ nextUpdate: [] }))[0].nextUpdate).toBe(null);
  expect(readCrls(crl({ version: [] }))[0].nextUpdate.text).toBe("300101000000Z");
});

test.each([
  [[0], "00"],
  [[0, 0x80], "80"],
  [[0xff, 0x00], "-0100"],
])("prints the serial number %j", (serial, printed) => expect(readOne({ serial }).serialNumber).toBe(printed));

test.each([
  [commonName(" a,b+c\n "), "CN=\\ a\\,b\\+c\\0A\\ "],
  [commonName(element(20, [0xe9])), "CN=é"],
  [commonName(element(30, [0x20, 0xac])), "CN=€"],
  [commonName(element(28, [0, 1, 0xf6, 0])), "CN=😀"],
  [sequence(), ""],
  [
    sequence(
      set(attribute("2.5.4.6", utf8("CH"))),
      set(attribute("2.5.4.3", utf8("a")), attribute("0.9.2342.19200300.100.1.1", utf8("b"))),
    ),
    "UID=b+CN=a,C=CH",
  ],
  [
    sequence(set(attribute("2.25.329800735698586629295641978511506172918", utf8("a")))),
    "2.25.329800735698586629295641978511506172918=#0C0161",
  ],
])("prints name %#", (subject, printed) => expect(readOne({ subject }).subject).toBe(printed));

test("prints names of many attributes and long values whole", () => {
  const subject = sequence(...Array.from({ length: 100 }, () => set(attribute("2.5.4.11", utf8("é".repeat(500))))));
  expect(readOne({ subject }).subject).toBe(
    Array(100)
      .fill(`OU=${"é".repeat(500)}`)
      .join(","),
  );
});

test.each([
  [{ serial: [0, 1] }, /serial number/],
  [{ issuer: commonName(element(12, [0xff])) }, /issuer name/],
  [{ subject: commonName(element(30, [0])) }, /subject name/],
  [{ subject: commonName(element(30, [0, 0x61, 0xd8, 0x3d])) }, /subject name/],
  [{ subject: commonName(element(28, [0, 0x11, 0, 0])) }, /subject name/],
  [{ notBefore: time("210229000000Z") }, /notBefore/],
  [{ notAfter: utf8("300101000000Z") }, /notAfter/],
  [{ key: sequence() }, /public key/],
  [{ extensions: element(0xa3, sequence(utf8("?"))) }, /extensions/],
])("names corrupt part %# and its place in the bundle", (fields, cause) => {
  const bundle = [certificate(), certificate(), certificate(fields), certificate()].map((der) => toPem(der)).join("");
  expect(expectCode("BAD_CERTIFICATE", () => readCertificates(bundle), cause).position).toBe(3);
});

test("nesting is bounded", () => {
  const nested = (depth) =>
    Buffer.concat([Buffer.alloc(2 * depth, Buffer.from([0x30, 0x80])), Buffer.alloc(2 * depth)]);
  const withParameters = (depth) => ({ key: sequence(sequence(oid("1.2.3"), nested(depth)), element(3, [0])) });
  expect(readOne(withParameters(32)).subject).toBe("CN=subject");
  for (const depth of [33, 1e6]) expectCode("BAD_CERTIFICATE", () => readOne(withParameters(depth)));
  let wrapped = toPem(certificate());
  for (let layer = 0; layer < 6; layer++) wrapped = btoa(wrapped);
  expectCode("NO_CERTIFICATE", () => readCertificates(wrapped));
});

test("refuses input over 256 MiB, and wrong types", () => {
  expectCode("INPUT_TOO_LARGE", () => readCertificates(new Uint8Array(2 ** 28 + 1)));
  expectCode("INPUT_TOO_LARGE", () => readCrls("a".repeat(2 ** 28 + 1)));
  expect(() => readCertificates({})).toThrow(TypeError);
});
