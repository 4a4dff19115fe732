// Inputs that take seconds each.
import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { Base64Filter, MemoryBio, memoryUsage, readCertificates, readCrls, toTransformStream } from "../../ts/index.js";
import { certificate, crl, element, fixture, sequence, time, toPem } from "../support/der.js";
import { expectCode, pattern } from "../support/helpers.js";

test("1 GB passes through base64 and back in under 16 MB of wasm memory", async () => {
  const chunk = pattern(20_000_000);
  const [sent, received] = [createHash("sha1"), createHash("sha1")];
  const source = ReadableStream.from(Array.from({ length: 50 }, () => sent.update(chunk) && chunk));
  for await (const piece of source
    .pipeThrough(toTransformStream(new Base64Filter()))
    .pipeThrough(toTransformStream(new Base64Filter(), { direction: "read" })))
    received.update(piece);
  expect(received.digest("hex")).toBe(sent.digest("hex"));
  expect(memoryUsage().heapBytes).toBeLessThan(16e6);
});

test("a line too long for a string is called so, and stays", () => {
  const size = 2 ** 29;
  using bio = MemoryBio.from(new Uint8Array(size).fill(0x61));
  for (const read of [() => bio.gets(), () => bio.readLine()]) expectCode("INPUT_TOO_LARGE", read, /too long/);
  expect(bio.pending).toBe(size);
});

test("15,000 certificates take no more wasm memory than one, and damage among them is placed", () => {
  const [pem, der] = [toPem(certificate()), certificate()];
  readCertificates(der);
  const before = memoryUsage().heapBytes;
  for (const [whole, cut] of [
    [pem, toPem(der.subarray(0, 99))],
    [der, der.subarray(0, 99)],
  ]) {
    const half = Buffer.alloc(7500 * whole.length, whole);
    expect(readCertificates(Buffer.concat([half, half])).length).toBe(15_000);
    expect(memoryUsage().heapBytes).toBe(before);
    const damaged = Buffer.concat([half, Buffer.from(cut), half.subarray(0, 9 * whole.length)]);
    expect(expectCode("BAD_CERTIFICATE", () => readCertificates(damaged)).position).toBe(7501);
  }
  expect(readCertificates(String(fixture("leaf.pem")).repeat(15_000)).length).toBe(15_000);
});

test("reads a 50 MB CRL, and checks its entries", () => {
  const entry = sequence(element(2, [1, 2, 3, 4, 5, 6]), time("200101000000Z"));
  const large = crl({ revoked: sequence(Buffer.alloc(50e6, entry)) });
  for (const input of [large, toPem(large, "X509 CRL")]) expect(readCrls(input)[0].issuer).toBe("CN=issuer");
  expectCode("BAD_CERTIFICATE", () => readCrls(crl({ revoked: sequence(entry, sequence()) })), /CRL 1 .*revoked/);
});
