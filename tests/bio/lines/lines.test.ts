import { describe, expect, test } from "vitest";
import { BufferFilter, MemoryBio, NullFilter } from "../../../ts/index.js";
import { LINE_READERS } from "../../support/chains.js";
import { bytes, expectCode, text } from "../../support/helpers.js";

describe.each(LINE_READERS)("gets on %s", (_, wrap) => {
  test.each([4, 5, 6, 7, 100])("cuts only between characters at a limit of %d", (max) => {
    const original = "\ufeffaé€😀\0b\n😀😀€€éé\nend€";
    using bio = wrap(MemoryBio.from(original));
    const pieces = [];
    for (let piece = bio.gets(max); piece !== ""; piece = bio.gets(max)) pieces.push(piece);
    expect(pieces.join("")).toBe(original);
    expect(pieces.filter((piece) => bytes(piece).length > max || /\n./s.test(piece))).toEqual([]);
  });

  test("refuses a limit that no character fits, and consumes nothing", () => {
    using bio = wrap(MemoryBio.from("😀!"));
    expect(expectCode("BUFFER_TOO_SMALL", () => bio.gets(3)).required).toBe(4);
    expect([bio.pending >= 3, bio.eof, bio.gets()]).toEqual([true, false, "😀!"]);
  });

  test("waits for the rest of a character", () => {
    const source = new MemoryBio();
    using bio = wrap(source);
    source.write(bytes("a€").subarray(0, 3));
    expect([bio.gets(), bio.gets(), bio.shouldRetry]).toEqual(["a", null, true]);
    source.write(bytes("€\n").subarray(2));
    expect(text(bio.read())).toBe("€\n");
  });

  test.each([[[0x61, 0xff, 0x0a]], [[0x61, 0xe2, 0x82]]])("leaves %j, which is not UTF-8, for read", (line) => {
    using bio = wrap(MemoryBio.from(Uint8Array.from(line)));
    expectCode("BAD_TEXT", () => bio.gets());
    expect([...bio.read()]).toEqual(line);
  });

  test("has no limit of its own", () => {
    const line = `${"€".repeat(100_000)}\n`;
    using bio = wrap(MemoryBio.from(`${line}next`));
    expect([bio.gets() === line, bio.gets()]).toEqual([true, "next"]);
  });
});

test.each([
  ["read", NullFilter, (chain) => text(chain.read())],
  ["gets", NullFilter, (chain) => chain.gets()],
  ["peek", BufferFilter, (chain) => chain.peek(1)[0] === 0xe2 && text(chain.read())],
])("a filter's %s starts with the bytes that the BIO below it has held back", (_, Filter, read) => {
  const inner = new BufferFilter().push(MemoryBio.from("a€b"));
  inner.gets(2);
  using chain = new Filter().push(inner);
  expect([chain.pending, chain.eof, read(chain)]).toEqual([4, false, "€b"]);
});

test("bufferedLines follows reads, refills of the same size, a seek and a reset", () => {
  const [many, few] = ["a\n".repeat(2048), `${"b".repeat(4095)}\n`];
  using bio = new BufferFilter().push(MemoryBio.from(many + few + many));
  const after = (step) => [step(), bio.bufferedLines][1];
  expect([
    after(() => bio.peek(1)),
    after(() => bio.read(4096) && bio.peek(1)),
    after(() => bio.read(4097)),
    after(() => bio.gets()),
    after(() => bio.seek(4096) ?? bio.read(2)),
    after(() => bio.reset() ?? bio.read(2)),
  ]).toEqual([2048, 1, 2048, 2047, 1, 2047]);
});
