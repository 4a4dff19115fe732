import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Base64Filter, DatagramBio, MemoryBio, NullBio } from "../../../ts/index.js";
import { EVERY_CHAIN, FILTERS, SOURCES } from "../../support/chains.js";
import { bytes, expectCode, text } from "../../support/helpers.js";

describe.each(EVERY_CHAIN)("readLine through %s from %s", (filter, kind) => {
  test("gives only whole lines, however they arrive, and then the last", () => {
    const lines = fc.array(fc.string({ unit: fc.constantFrom(..."a\0\ré😀") }));
    const property = fc.property(lines, fc.integer({ min: 1, max: 20 }), (given, step) => {
      const { source, feed, end } = SOURCES[kind]();
      using bio = FILTERS[filter]()?.push(source) ?? source;
      const [data, read] = [bytes(given.join("\n")), []];
      for (let at = 0; at < data.length; at += step) {
        feed(data.subarray(at, at + step));
        for (let line = bio.readLine(); line !== null; line = bio.readLine()) read.push(line);
        expect(bio.shouldRead).toBe(true);
      }
      end();
      for (let line = bio.readLine(); line !== ""; line = bio.readLine()) read.push(line);
      expect(read).toEqual(given.join("\n").match(/[^\n]*\n|[^\n]+/g) ?? []);
    });
    fc.assert(property, { seed: 1 });
  });

  test("loses nothing after a line, nor of one that it refuses", () => {
    const { source, feed, end } = SOURCES[kind]();
    using bio = FILTERS[filter]()?.push(source) ?? source;
    feed(Buffer.from("one\nlonger\n\xff\nbody", "latin1"));
    end();
    expect(bio.readLine(4)).toBe("one\n");
    expect(expectCode("BUFFER_TOO_SMALL", () => bio.readLine(6)).required).toBe(7);
    expect(bio.readLine(7)).toBe("longer\n");
    expectCode("BAD_TEXT", () => bio.readLine());
    expect([bio.pending > 0, bio.eof, Buffer.from(bio.read()).toString("latin1")]).toEqual([true, false, "\xff\nbody"]);
  });

  test("leaves the body for a filter that is pushed afterwards", () => {
    const { source, feed, end } = SOURCES[kind]();
    const bio = FILTERS[filter]()?.push(source) ?? source;
    feed("Header: 1\n\naGVs");
    expect([bio.readLine(), bio.readLine(), bio.readLine()]).toEqual(["Header: 1\n", "\n", null]);
    using decoder = new Base64Filter().push(bio);
    feed("bG8K");
    end();
    expect([decoder.readLine(), decoder.readLine()]).toEqual(["hello\n", ""]);
  });
});

test("half a line stays in a MemoryBio, for any use", () => {
  using bio = new MemoryBio();
  bio.write("ha");
  expect([bio.readLine(), text(bio.peek()), bio.tell()]).toEqual([null, "ha", 0]);
  using half = bio.detach();
  bio.write("\nx");
  expect([text(half.bytes), bio.readLine(), bio.readLine()]).toEqual(["ha", "\n", null]);
  bio.seek(0);
  expect(bio.readLine()).toBe("\n");
});

test("a null BIO is at its end, and datagrams have no lines", () => {
  using nothing = new NullBio();
  using datagrams = new DatagramBio();
  expect(nothing.readLine()).toBe("");
  expectCode("UNSUPPORTED", () => datagrams.readLine());
});
