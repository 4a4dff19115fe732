// A PKCS#12 store is never passed over in silence.
import { expect, test } from "vitest";
import { readCertificates, readCrls, readTimes, scan } from "../../ts/index.js";
import { openPkcs12 } from "../../ts/pkcs12.js";
import { inPieces } from "../support/containers.js";
import { certificate, commonName, crl, element, oid, sequence, toPem } from "../support/der.js";
import { FORMS } from "../support/forms.js";
import { withHeaders } from "../support/headers.js";
import { expectCode } from "../support/helpers.js";
import { aesSafe, bag, bmp, certificateBag, clearSafe, lockedStore, store } from "../support/pkcs12.js";

const [a, b, c, d] = ["a", "b", "c", "d"].map((name) => certificate({ subject: commonName(name) }));
const namesIn = (input, options?) => readCertificates(input, options).map((each) => each.commonName);
const between = (part) => Buffer.concat([toPem(a), part, "\n", toPem(d)].map((each) => Buffer.from(each)));
const pkcs12 = (bytes) => openPkcs12(bytes, "x");
const locked = lockedStore([b, c], "x");

test.each(Object.keys(FORMS).filter((form) => !form.startsWith("PKCS#7")))("a locked store as %s", (form) => {
  for (const each of [locked, withHeaders(locked, () => "indefinite")]) {
    const input = between(FORMS[form](each, "PKCS12"));
    for (const read of [readCertificates, readTimes])
      expectCode("NO_CERTIFICATE", () => read(input), /pkcs12: \(store\)/);
    expect(namesIn(input, { pkcs12 })).toEqual(["a", "b", "c", "d"]);
    expect(readTimes(input, { pkcs12 }).length).toBe(8);
    expect(namesIn(input, { pkcs12: () => [] })).toEqual(["a", "d"]);
  }
});

test("certificates in the clear need no password, and are listed once", () => {
  const clear = clearSafe([certificateBag(b)]);
  expect(
    namesIn(store([clear], bmp("x"), { wrap: (bytes) => inPieces(bytes, 50) }), { pkcs12: expect.unreachable }),
  ).toEqual(["b"]);
  const mixed = store([clear, aesSafe([certificateBag(c)], "x")], bmp("x"));
  expectCode("NO_CERTIFICATE", () => readCertificates(mixed), /pkcs12/);
  expect([namesIn(mixed, { pkcs12 }), namesIn(mixed, { pkcs12: () => [] })]).toEqual([["b", "c"], ["b"]]);
});

test("a store that is cut off or corrupt is damage", () => {
  for (const broken of [locked.subarray(0, -40).toString("base64"), locked.with(31, 0x7f)])
    expect(expectCode("BAD_CERTIFICATE", () => readCertificates(between(broken)), /PKCS#12 store/).position).toBe(2);
});

test("the option is given a copy of each store, may use the library, and its errors pass through", () => {
  const given = [];
  const reentrant = (bytes) => {
    given.push(Buffer.from(bytes));
    const ders = pkcs12(bytes);
    bytes.fill(0);
    return readCertificates(Buffer.concat(ders), { der: true }).map(({ der }) => der);
  };
  expect(namesIn(Buffer.concat([locked, locked]), { pkcs12: reentrant })).toEqual(["b", "c", "b", "c"]);
  expect(given).toEqual([locked, locked]);
  expectCode("BAD_PASSWORD", () => readTimes(locked, { pkcs12: (bytes) => openPkcs12(bytes, "y") }));
});

test("a result that is no list of certificates is never taken for an empty one", () => {
  for (const wrong of ["x", async () => [b], () => undefined, () => b, () => ["text"]])
    expect(() => readCertificates(locked, { pkcs12: wrong })).toThrow(TypeError);
  for (const der of [crl(), b.subarray(0, -1), Buffer.concat([b, c])])
    expectCode("BAD_CERTIFICATE", () => readCertificates(locked, { pkcs12: () => [der] }));
});

test("readCrls passes stores over, and an index in second place is ignored", () => {
  expect(readCrls(Buffer.concat([locked, crl()])).length).toBe(1);
  expect([a, b].flatMap(readTimes).length).toBe(4);
});

test.each([
  ["UTF-8", (bytes) => bytes.toString()],
  ["Latin-1", (bytes) => bytes.toString("latin1")],
  ["UTF-8, then put in base64", (bytes) => Buffer.from(bytes.toString()).toString("base64")],
  ["UTF-8, then put in JSON", (bytes) => JSON.stringify({ store: bytes.toString() })],
])("a store that was read as %s is one problem", (_, misread) => {
  for (const each of [locked, store([clearSafe([certificateBag(b), certificateBag(c)])])]) {
    expectCode(
      "BAD_CERTIFICATE",
      () => readCertificates(between(misread(each))),
      /PKCS#12.*binary that was read as text/,
    );
    expect(scan(between(misread(each))).map(({ kind }) => kind)).toEqual(["certificate", "problem", "certificate"]);
  }
});

test("the search and openPkcs12 take the same certificates from a store's clear parts", () => {
  const inBag = (wrapped) => bag(3, sequence(oid("1.2.840.113549.1.9.22.1"), element(0xa0, wrapped)));
  const clear = store([clearSafe([inBag(inPieces(a, 7)), bag(6, sequence(certificateBag(b))), bag(5, sequence(c))])]);
  expect([namesIn(clear), openPkcs12(clear, "").flatMap(namesIn)]).toEqual([
    ["a", "b"],
    ["a", "b"],
  ]);
});

test("a CRL in a clear part is listed, whether or not the store is opened", () => {
  const crlBag = (content) => bag(4, sequence(oid("1.2.840.113549.1.9.23.1"), element(0xa0, element(4, content))));
  const mixed = (content) => store([clearSafe([crlBag(content)]), aesSafe([certificateBag(c)], "x")], bmp("x"));
  const kindsIn = (options?) => scan(mixed(crl()), options).map(({ kind }) => kind);
  expect([kindsIn(), kindsIn({ pkcs12 })]).toEqual([
    ["problem", "crl"],
    ["certificate", "crl"],
  ]);
  expect(readTimes(mixed(crl()), { pkcs12 }).map(({ kind }) => kind)).toContain("crl");
  expect(namesIn(mixed("junk"), { pkcs12 })).toEqual(["c"]);
  expectCode("BAD_CERTIFICATE", () => readCrls(mixed("junk")));
});
