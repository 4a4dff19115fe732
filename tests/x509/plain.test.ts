// Node's short way for plain certificates must give just what the search gives, or nothing.
import { readFileSync } from "node:fs";
import { rootCertificates } from "node:tls";
import fc from "fast-check";
import { expect, test } from "vitest";
import { LARGEST_PLAIN } from "../../ts/generated/abi.js";
import { Asn1Time, readCertificates } from "../../ts/index.js";
import { readPlain } from "../../ts/node/plain.js";
import { defineModule, running } from "../../ts/runtime/module.js";
import { certificate, commonName, crl, element, fixture, oid, sequence, time, toDer, toPem } from "../support/der.js";
import { detach, pattern } from "../support/helpers.js";

const module = defineModule(() => readFileSync("build/wasm/plain.wasm"));
const leaf = String(fixture("leaf.pem"));
const der = toDer(leaf);
const signedWith = (signature) => certificate({ signature, subject: commonName("x".repeat(200)) });

/** Returns whether the short way read it. */
function expectAgreement(input) {
  const plain = readPlain(module, Asn1Time, input, true);
  if (plain !== undefined) expect(plain).toEqual(readCertificates(input, { der: true }));
  expect(running(module).wasm.heap_used()).toBe(0);
  return plain !== undefined;
}

test.each([
  ["PEM", leaf],
  ["PEM as bytes", Buffer.from(leaf)],
  ["PEM with CRLF and space around it", ` \r\n${leaf.replaceAll("\n", "\r\n")}\r\n `],
  ["PEM with no last line end", leaf.trim()],
  ["a chain", leaf.repeat(5)],
  ["DER", der],
  ["DER in an ArrayBuffer", new Uint8Array(der).buffer],
  ["DER back to back", Buffer.concat([der, der])],
  ...[0, 1, 2].map((extra) => [`each padding: ${extra}`, toPem(signedWith(Buffer.alloc(64 + extra, 1)))]),
])("%s is read", (_, input) => expect(expectAgreement(input)).toBe(true));

test("most public roots are read", () => {
  const read = rootCertificates.filter(expectAgreement);
  expect(read.length / rootCertificates.length).toBeGreaterThan(0.85);
});

const manyNames = sequence(
  ...Array(1500).fill(element(0x87, [255, 255, 255, 255])),
  ...Array(3000).fill(element(0xa0)),
);
const altNames = element(0xa3, sequence(sequence(oid("2.5.29.17"), element(4, manyNames))));

test.each([
  ["nothing", ""],
  ["a number", 1],
  ["a detached buffer", detach(new Uint8Array(der)).buffer],
  ["text before", `subject=x\n${leaf}`],
  ["an escaped certificate after", leaf + encodeURIComponent(leaf)],
  ["base64 after", leaf + der.toString("base64")],
  ["a byte after", Buffer.concat([der, Buffer.of(0)])],
  ["a last character that is not ASCII", `${leaf}é`],
  ["a character that narrows to a digit", leaf.replace("M", "\u014d")],
  ["a CRL", toPem(crl())],
  ["a day that does not exist", certificate({ notAfter: time("300231000000Z"), signature: Buffer.alloc(256, 1) })],
  ["a chain that is too long", leaf.repeat(Math.ceil(LARGEST_PLAIN / leaf.length))],
])("%s is left to the search", (_, input) => expect(expectAgreement(input)).toBe(false));

test("names that need more memory than the module has leave it usable", () => {
  expectAgreement(certificate({ extensions: altNames }));
  const escapes = certificate({ subject: commonName("\x01".repeat(15_000)) });
  expect([expectAgreement(escapes), expectAgreement(leaf)]).toEqual([false, true]);
});

test.each([
  ["DER", (bytes) => bytes],
  ["base64", (bytes) => Buffer.from(bytes.toString("base64"))],
  ["base64 in rows", (bytes) => Buffer.from(bytes.toString("base64").replace(/.{20}/g, "$&\r\n"))],
  ["hex", (bytes) => Buffer.from(bytes.toString("hex"))],
])("a certificate that is cut off, and made whole again by another in %s, is not read", (_, encode) => {
  const [first, second] = [signedWith(Buffer.alloc(900, 1)), encode(certificate())];
  const input = Buffer.concat([first.subarray(0, -second.length), second]);
  expect([expectAgreement(first), expectAgreement(input), expectAgreement(toPem(input))]).toEqual([true, false, false]);
});

test("no cut is read, but at the end of a block", () => {
  const chain = leaf + leaf;
  const read = Array.from(chain, (_, size) => chain.slice(0, size)).filter(expectAgreement);
  expect(read.map((text) => text.trim())).toEqual([leaf.trim(), leaf.trim(), chain.trim()]);
});

test("changed bytes and random signatures never make the two differ", () => {
  const changes = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 3 });
  const changed = (bytes, list) => {
    for (const [at, value] of list) bytes[at % bytes.length] = value;
    return bytes;
  };
  let read = 0;
  const property = fc.property(changes, fc.integer(), (list, seed) => {
    const inputs = [changed(Buffer.from(der), list), changed(Buffer.from(leaf), list), signedWith(pattern(512, seed))];
    read += inputs.filter(expectAgreement).length;
  });
  fc.assert(property, { numRuns: 3000, seed: 1 });
  expect(read).toBeGreaterThan(3000);
});
