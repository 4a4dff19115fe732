import fc from "fast-check";
import { expect, test } from "vitest";
import { BioError, FixedBio, formatPem, MemoryBio, PairBio, WasmBuffer } from "../../../ts/index.js";
import { toPem } from "../../support/der.js";
import { expectCode, pattern, text } from "../../support/helpers.js";

const DATA = pattern(100);

test.each([1, 2, 3, 47, 48, 49, 96, 5120, 100_000])("%d bytes are written in rows of 64", (size) => {
  using bio = new MemoryBio();
  const expected = toPem(pattern(size), "X509 CRL");
  expect([formatPem("X509 CRL", pattern(size).buffer), bio.writePem("X509 CRL", pattern(size))]).toEqual([
    expected,
    expected.length,
  ]);
  expect(text(bio.read())).toBe(expected);
});

test("a header needs no last newline", () => {
  for (const header of ["A: b\n c", "A: b\n c\n"])
    expect(formatPem("X", Uint8Array.of(0), { header })).toBe("-----BEGIN X-----\nA: b\n c\n\nAA==\n-----END X-----\n");
});

test("it counts as write does", () => {
  const [near, far] = PairBio.create({ bufferSize: 30 });
  using small = new FixedBio(new Uint8Array(30));
  expect([near.writePem("X", DATA), near.shouldRetry, text(far.read())]).toEqual([
    30,
    true,
    formatPem("X", DATA).slice(0, 30),
  ]);
  expect(expectCode("BUFFER_TOO_SMALL", () => small.writePem("X", DATA)).written).toBe(0);
  for (const half of [near, far]) half.free();
});

test("data may be a view of wasm memory, which grows during the call", () => {
  using buffer = new WasmBuffer(3e6);
  buffer.bytes.set(pattern(3e6));
  expect(formatPem("X", buffer.bytes) === toPem(pattern(3e6), "X")).toBe(true);
});

test.each(["", " X", "X-", "A--B", "A\nB", "A:B", "É", "X\0", "X".repeat(238)])("the label %j is refused", (label) => {
  using bio = new MemoryBio();
  expectCode("INVALID_ARGUMENT", () => bio.writePem(label, DATA), /label/);
  expect(bio.pending).toBe(0);
});

test.each([
  "A: b\n-----END X-----\n",
  "A: b\n\nAAAA",
  "A: b\n \nC: d",
  "\n",
  "AAAA",
  "A: b\0",
  "A: b\r\n",
  `A: ${"b".repeat(251)}`,
])(
  "the header %j is refused",
  (header) => void expectCode("INVALID_ARGUMENT", () => formatPem("X", DATA, { header }), /header/),
);

test("so are no data, too much, and the wrong types", () => {
  expectCode("INVALID_ARGUMENT", () => formatPem("X", new Uint8Array(0)), /empty/);
  expectCode("INPUT_TOO_LARGE", () => formatPem("X", new Uint8Array(48 * 2 ** 20)));
  for (const args of [
    [1, DATA],
    ["X", "text"],
    ["X", DATA, { header: 1 }],
    ["X", DATA, "A: b"],
  ])
    expect(() => formatPem(...args)).toThrow(TypeError);
});

test("whatever is written is read back as it was", () => {
  const pieces = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 6 });
  let written = 0;
  const property = fc.property(
    pieces("A", "B1", " ", "-", ":", "X".repeat(118)),
    pieces("A: b\n", "A: b\n", " c\n", "\n", "-", " ", "d".repeat(248)),
    (label, header) => {
      using bio = new MemoryBio();
      try {
        bio.writePem(label, DATA, { header });
      } catch (error) {
        return error instanceof BioError && error.code === "INVALID_ARGUMENT";
      }
      written++;
      expect(bio.readPem()).toEqual({ label, header: header.replace(/[^\n]$/, "$&\n"), data: DATA });
    },
  );
  fc.assert(property, { seed: 1, numRuns: 5000 });
  expect(written).toBeGreaterThan(100);
});
