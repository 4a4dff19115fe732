import { rootCertificates } from "node:tls";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readCertificates, readCrls } from "../../../ts/index.js";
import { withAltNames } from "../../support/containers.js";
import { attribute, certificate, element, fixture, oid, sequence, set, toDer, utf8 } from "../../support/der.js";
import { askNative, systemRoots } from "../support/oracle.js";

const REFUSED = "refused";
const toRow = ({ commonName: _, altNames: __, ...fields }) =>
  Object.values(fields).map((value) => Buffer.from(String(value ?? "")).toString("latin1"));

function ours(read, der) {
  try {
    return toRow(read(der)[0]);
  } catch (error) {
    if (!/_CERTIFICATE$/.test(error.code)) throw error;
    return REFUSED;
  }
}

/** Difference: bad-times. */
function native(verb, ders) {
  return askNative(ders.map((der) => [verb, 0, 0, der])).map((row) =>
    row.length === 0 || row.includes("Bad time value") ? REFUSED : row,
  );
}

/** Returns how many alternative names there were. */
function expectSameNames(ders) {
  const toText = (field) => (field === -1 ? null : Buffer.from(field, "latin1").toString());
  const expected = askNative(ders.map((der) => ["names", 0, 0, der])).map((row) => row.map(toText));
  for (const [index, der] of ders.entries()) {
    const [{ commonName, altNames }] = readCertificates(der);
    // Difference: invalid-names
    const listed = altNames.filter((name) => name !== "<invalid>");
    expect([commonName, ...listed], der.toString("hex")).toEqual(expected[index]);
  }
  return expected.flat().length - ders.length;
}

/** Returns how many both read. */
function expectSame(ders) {
  const expected = native("certificate", ders);
  for (const [index, der] of ders.entries())
    expect(ours(readCertificates, der), der.toString("hex")).toEqual(expected[index]);
  return expected.filter((row) => row !== REFUSED).length;
}

test("every root of the system's CA bundle and of Node's", () => {
  for (const bundle of [systemRoots(), rootCertificates.join("\n")]) {
    const ders = bundle.match(/-----BEGIN CERT[^-]*-----[^-]*/g).map(toDer);
    expect(ders.length).toBeGreaterThan(50);
    expect(readCertificates(bundle).map(toRow)).toEqual(native("certificate", ders));
    expectSameNames(ders);
  }
});

test("generated alternative names, sound and odd", () => {
  const text = fc.oneof(fc.string(), fc.string({ unit: fc.constantFrom(..."a.é\0/+") }));
  const anyValue = fc.oneof(
    text.map(utf8),
    text.map((string) => element(22, string)),
    fc.constant(sequence()),
  );
  // Difference: rare-attributes.
  const type = fc.oneof(
    fc.nat(12).map((last) => `1.3.6.1.5.5.7.8.${last}`),
    fc.constantFrom(
      "1.3.6.1.4.1.311.20.2.3",
      "1.3.6.1.4.1.311.25.2.1",
      "1.3.6.1.5.2.2",
      `2.999${".123456".repeat(50)}`,
    ),
  );
  const pair = fc.tuple(
    fc.constantFrom("2.5.4.3", "2.5.4.10", "1.2.3.4"),
    fc.string({ maxLength: 99, size: "max", unit: fc.constantFrom(..."ab/+é") }),
  );
  const directory = fc.array(fc.array(pair, { minLength: 1, maxLength: 2 }), { maxLength: 3 });
  const name = fc.oneof(
    fc.tuple(fc.constantFrom(0x81, 0x82, 0x86), text).map(([tag, string]) => element(tag, string)),
    fc
      .constantFrom(0, 4, 4, 8, 16, 16)
      .chain((length) => fc.uint8Array({ minLength: length, maxLength: length }))
      .map((bytes) => element(0x87, bytes)),
    fc.tuple(type, anyValue).map(([dotted, value]) => element(0xa0, oid(dotted), element(0xa0, value))),
    type.filter((dotted) => !dotted.endsWith("311.20.2.3")).map((dotted) => oid(dotted).with(0, 0x88)),
    directory.map((sets) =>
      element(
        0xa4,
        sequence(...sets.map((pairs) => set(...pairs.map(([dotted, string]) => attribute(dotted, utf8(string)))))),
      ),
    ),
    fc.constantFrom(
      element(0xa3, sequence()),
      element(0xa5, element(0xa1, utf8("party"))),
      element(0x89),
      Buffer.of(0x82, 99),
    ),
  );
  const lists = fc.sample(fc.array(name, { maxLength: 4 }), { seed: 1, numRuns: 5000 });
  const ders = lists.map((names) => certificate({ extensions: withAltNames(...names) }));
  expect(expectSameNames(ders)).toBeGreaterThan(3000);
});

test("every attribute under the usual arcs has OpenSSL's name", () => {
  // Difference: rare-attributes.
  const arcs = [
    "2.5.4",
    "1.2.840.113549.1.9",
    "0.9.2342.19200300.100.1",
    "1.3.6.1.4.1.311.60.2.1",
    "1.3.6.1.5.5.7.9",
    "1.2.643.100",
    "1.2.643.3.131.1",
    "2.23.133.2",
    "2.23.133.5.1",
    "1.3.6.1.5.5.7.10",
    "2.5.1.5",
    "1.3.6.1.4.1.311.20.2",
  ];
  const ders = arcs.flatMap((arc) =>
    Array.from({ length: 130 }, (_, last) =>
      certificate({ subject: sequence(set(attribute(`${arc}.${last}`, utf8("a")))) }),
    ),
  );
  expect(expectSame(ders)).toBe(ders.length);
});

test("generated names in every string type, and serial numbers", () => {
  const awkward = fc.string({ unit: fc.constantFrom(...'ab #,+"\\<>;=/\0\t\n\x7f\x80é€😀') });
  const anyText = fc.oneof(awkward, fc.string(), fc.string({ unit: "binary" }));
  const utf32 = (string) =>
    Buffer.from(Uint32Array.from(string, (character) => character.codePointAt(0)).buffer).swap32();
  const value = fc.oneof(
    anyText.map(utf8),
    anyText.map((string) => element(30, Buffer.from(string, "utf16le").swap16())),
    anyText.map((string) => element(28, utf32(string))),
    fc
      .tuple(fc.constantFrom(18, 19, 20, 22), anyText)
      .map(([tag, string]) => element(tag, Buffer.from(string, "latin1"))),
    fc
      .tuple(fc.oneof(fc.integer({ min: 1, max: 30 }), fc.constant(0x30)), fc.uint8Array())
      .map(([tag, content]) => element(tag, content)),
  );
  const unknownType = fc
    .tuple(
      fc.constantFrom("0.3", "1.39", "2.25", "2.999"),
      fc.array(fc.bigInt(0n, 2n ** 130n), { minLength: 1, maxLength: 4 }),
    )
    .map((arcs) => arcs.flat().join("."));
  const type = fc.oneof(
    fc.constantFrom("2.5.4.3", "2.5.4.6"),
    fc.constantFrom("2.5.4.10", "1.2.840.113549.1.9.1"),
    unknownType,
  );
  const name = fc
    .array(fc.array(fc.tuple(type, value), { maxLength: 2 }), { maxLength: 3 })
    .map((sets) => sequence(...sets.map((pairs) => set(...pairs.map((pair) => attribute(...pair))))));
  const serial = fc.uint8Array({ maxLength: 80 });
  const ders = fc.sample(fc.record({ subject: name, serial }), { seed: 1, numRuns: 20_000 }).map(certificate);
  expect(expectSame(ders)).toBeGreaterThan(10_000);
});

test.each([
  ["certificate", readCertificates, "leaf.pem"],
  ["crl", readCrls, "list.crl"],
])("a %s with any one bit flipped never reads differently", (verb, read, name) => {
  const der = toDer(fixture(name));
  const damaged = Array.from({ length: der.length * 8 }, (_, bit) =>
    der.with(bit >> 3, der[bit >> 3] ^ (1 << (bit & 7))),
  );
  const expected = native(verb, damaged);
  // Difference: shape-only. The two need not refuse quite the same files.
  const both = damaged
    .map((each, index) => [ours(read, each), expected[index]])
    .filter((pair) => !pair.includes(REFUSED));
  for (const [actual, wanted] of both) expect(actual).toEqual(wanted);
  expect(both.length).toBeGreaterThan(0.98 * expected.filter((row) => row !== REFUSED).length);
});
