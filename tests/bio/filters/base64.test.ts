import fc from "fast-check";
import { expect, test } from "vitest";
import { Base64Filter, BufferFilter, MemoryBio, NullFilter } from "../../../ts/index.js";
import { expectCode, expectSameBytes, pattern, text } from "../../support/helpers.js";

function decode(encoded, options?) {
  using chain = new Base64Filter(options).push(MemoryBio.from(encoded));
  return chain.read();
}

test.each([true, false])("encodes (newlines: %s)", (newlines) => {
  const data = pattern(100_001);
  const plain = Buffer.from(data).toString("base64");
  using chain = new Base64Filter({ newlines }).push(new MemoryBio());
  expect(chain.write(data)).toBe(data.length);
  chain.flush();
  expect(text(chain.next.read())).toBe(newlines ? plain.replace(/.{1,64}/g, "$&\n") : plain);
});

test.each([1, 3, 64, 76, 1023, 1024, 1025, 1e6])("decodes lines of %d, with any ending", (width) => {
  for (const size of [0, 1, 2, 3, 767, 768, 50_000]) {
    const lines =
      Buffer.from(pattern(size))
        .toString("base64")
        .match(new RegExp(`.{1,${width}}`, "g")) ?? [];
    expectSameBytes(decode(lines.join("\n")), pattern(size));
    expectSameBytes(decode(`${lines.join("\r\n")}\r\n`, { newlines: false }), pattern(size));
  }
});

test.each(
  [
    ["aGVs*G8=", /offset 4 is not base64/],
    ["aGVs-G8=", /offset 4/],
    ["aGVs\0G8=", /offset 4/],
    ["aGVséG8=", /offset 4/],
    ["-----BEGIN X-----\naGk=\n", /offset 0/],
    ["a===", /offset 1/],
    ["aGVsbG8", /cut off at offset 7/],
    ["aGVsbA=\n", /cut off/],
    ["aGk=aGk=", /after its padding, at offset 4/],
    ["aA=A", /after its padding/],
    [`aGk=${" ".repeat(5000)}x`, /after its padding, at offset 5004/],
    [`${"AAAA".repeat(50_000)}!`, /offset 200000/],
  ].map(([encoded, cause]) => [encoded.slice(0, 20), encoded, cause]),
)("refuses %j", (_, encoded, cause) => {
  expectCode("BAD_BASE64", () => decode(encoded), cause);
});

test("what came before a flaw can still be read, and the flaw is never taken for the end", () => {
  using chain = new Base64Filter().push(MemoryBio.from("aGVs*G8="));
  expectCode("BAD_BASE64", () => chain.read());
  expect([text(chain.read()), chain.eof]).toEqual(["hel", false]);
  expectCode("BAD_BASE64", () => chain.read());
  chain.reset();
  expect(text(chain.read(3))).toBe("hel");
});

test("a flaw is reported through a filter above", () => {
  using chain = new BufferFilter().push(new Base64Filter()).push(MemoryBio.from("aGVsbG8"));
  expectCode("BAD_BASE64", () => chain.read());
});

test("decodes input that arrives in any pieces, and is not at its end before the last byte is out", () => {
  const property = fc.property(
    fc.uint8Array({ maxLength: 3000, size: "max" }),
    fc.integer({ min: 1, max: 1500 }),
    (data, step) => {
      const source = new MemoryBio();
      using chain = new Base64Filter().push(source);
      const encoded = Buffer.from(data).toString("base64");
      const pieces = [];
      for (let at = 0; at < encoded.length; at += step) {
        source.write(encoded.slice(at, at + step));
        pieces.push(chain.read(7) ?? new Uint8Array(0));
      }
      source.end();
      while (!chain.eof) pieces.push(chain.read(100));
      expectSameBytes(Buffer.concat(pieces), data);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("changing direction or flushing loses nothing", () => {
  using chain = new Base64Filter({ newlines: false }).push(new MemoryBio());
  chain.write("hello");
  expect(text(chain.read(2))).toBe("he");
  chain.flush();
  expectCode("IN_USE", () => chain.write("x"));
  expect(text(chain.read())).toBe("llo");
  chain.write("x");
  chain.reset();
  chain.flush();
  expect(chain.pending).toBe(0);
});

test.each([true, false])("writePending shows a group that waits (newlines: %s)", (newlines) => {
  using chain = new Base64Filter({ newlines }).push(new MemoryBio());
  chain.write("hello");
  expect(chain.writePending).toBe(newlines ? 1 : 2);
  chain.flush();
  expect(chain.writePending).toBe(0);
});

test("pending counts decoded bytes: exactly for whole text, and never fewer than a read brings", () => {
  const property = fc.property(fc.nat(3000), fc.nat(3000), fc.nat(3), fc.boolean(), (size, first, cut, isBuffered) => {
    const whole = Buffer.from(pattern(size)).toString("base64");
    const source = new MemoryBio();
    source.write(whole.slice(0, whole.length - cut).replace(/.{64}/g, "$&\r\n"));
    using chain = new Base64Filter().push(isBuffered ? new NullFilter().push(source) : source);
    chain.read(first);
    const { pending } = chain;
    const readable = chain.read()?.length ?? 0;
    expect(cut === 0 ? pending === readable : pending >= readable, `${pending} of ${readable}`).toBe(true);
    expect(chain.pending).toBe(0);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test.each([
  ["alone", (text) => MemoryBio.from(text)],
  ["behind a buffer", (text) => new BufferFilter().push(MemoryBio.from(text))],
  ["behind another base64 filter", (text) => new Base64Filter().push(MemoryBio.from(btoa(text)))],
  [
    "after a popped filter has handed text back",
    (text) => {
      using filter = new BufferFilter().push(MemoryBio.from(`\n${text}`));
      filter.readLine();
      return filter.pop();
    },
  ],
])("read(pending) gives all of 100,000 bytes from a memory source %s", (_, sourceOf) => {
  const data = pattern(100_000);
  for (const first of [0, 1]) {
    using chain = new Base64Filter().push(sourceOf(Buffer.from(data).toString("base64").replace(/.{64}/g, "$&\n")));
    chain.read(first);
    expectSameBytes(chain.read(chain.pending), data.subarray(first));
    expect(chain.pending).toBe(0);
  }
});

test("a loop that reads while bytes are pending meets a flaw", () => {
  using chain = new Base64Filter().push(MemoryBio.from(`${"A".repeat(64)}*AAA`));
  expectCode("BAD_BASE64", () => {
    while (chain.pending > 0) chain.read(chain.pending);
  });
});

test("the shipped loops agree with Node for every length, and know every byte value at every place", () => {
  const decoded = (text) => {
    using chain = new Base64Filter().push(MemoryBio.from(text));
    return Buffer.concat([chain.read(), chain.read()]);
  };
  for (let size = 0; size <= 300; size++) {
    const [data, sink] = [pattern(size, size), new MemoryBio()];
    using chain = new Base64Filter({ newlines: size % 2 === 0 }).push(sink);
    chain.write(data);
    chain.flush();
    const text = sink.read() ?? new Uint8Array(0);
    expect(Buffer.from(text).toString().replaceAll("\n", "")).toBe(Buffer.from(data).toString("base64"));
    expectSameBytes(decoded(text), data);
  }
  const sound = Buffer.from(Buffer.from(pattern(144)).toString("base64"));
  const wrong = [];
  for (let at = 0; at < 128; at++) {
    for (let value = 0; value < 256; value++) {
      const text = Buffer.from(sound.with(at, value));
      const expected = /[A-Za-z\d+/]/.test(String.fromCharCode(value))
        ? Buffer.from(String(text), "base64").join()
        : "BAD_BASE64";
      try {
        if (decoded(text).join() !== expected) wrong.push([at, value]);
      } catch ({ code }) {
        if (code !== expected) wrong.push([at, value]);
      }
    }
  }
  expect(wrong).toEqual([]);
});
