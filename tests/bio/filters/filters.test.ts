import { describe, expect, test } from "vitest";
import {
  Base64Filter,
  BufferFilter,
  CallbackBio,
  FixedBio,
  hexDump,
  LineBufferFilter,
  MemoryBio,
  NullBio,
  NullFilter,
  PairBio,
  PrefixFilter,
  ReadBufferFilter,
} from "../../../ts/index.js";
import { bytes, expectCode, text } from "../../support/helpers.js";

test("the buffer filter holds output, and looks ahead in input", () => {
  using chain = new BufferFilter({ bufferSize: 8192 }).push(new MemoryBio());
  chain.write(`a\nb\n${"c".repeat(8000)}`);
  expect([chain.writePending, chain.next.pending]).toEqual([8004, 0]);
  chain.flush();
  expect([text(chain.peek(3)), chain.bufferedLines, chain.gets(), chain.bufferedLines]).toEqual(["a\nb", 2, "a\n", 1]);
  expectCode("INVALID_ARGUMENT", () => new BufferFilter({ bufferSize: 16 }));
});

test("the line buffer passes on whole lines", () => {
  using chain = new LineBufferFilter().push(new MemoryBio());
  chain.write("one\ntw");
  expect([text(chain.next.peek()), chain.writePending]).toEqual(["one\n", 2]);
});

test("the read buffer rewinds a source that can't", () => {
  const [writer, reader] = PairBio.create();
  writer.write("one\ntwo\n");
  writer.free();
  using chain = new ReadBufferFilter().push(reader);
  expect([chain.gets(), chain.tell()]).toEqual(["one\n", 4]);
  expectCode("INVALID_ARGUMENT", () => chain.seek(5));
  chain.seek(1);
  expect(text(chain.read())).toBe("ne\ntwo\n");
  expectCode("READ_ONLY", () => chain.write("x"));
});

test("flushing base64 into a read buffer fails, where OpenSSL would never return", () => {
  using chain = new Base64Filter().push(new ReadBufferFilter()).push(new NullBio());
  chain.write("x");
  expectCode("READ_ONLY", () => chain.flush());
});

test("the prefix filter starts each line, and passes a retry up", () => {
  using chain = new PrefixFilter({ prefix: "»", indent: 2 }).push(new MemoryBio());
  expect([chain.read(), chain.gets(), chain.shouldRetry]).toEqual([null, null, true]);
  chain.write("a\nb");
  chain.write("c\n\n");
  expect(text(chain.read())).toBe("»  a\n»  bc\n»  \n");
  expectCode("INVALID_ARGUMENT", () => new PrefixFilter({ prefix: "a\0b" }));
  expectCode("INVALID_ARGUMENT", () => new PrefixFilter({ indent: 1025 }));
});

test("prefix and indent can be set, and what waits for a full sink is kept", () => {
  const [near, far] = PairBio.create({ bufferSize: 3 });
  using chain = new PrefixFilter({ prefix: "a" }).push(near);
  expect(chain.write("first")).toBe(5);
  Object.assign(chain, { prefix: "b".repeat(2000), indent: 2 });
  expectCode("INVALID_ARGUMENT", () => Object.assign(chain, { indent: -1 }));
  expect([chain.prefix.length, chain.indent]).toEqual([2000, 2]);
  let received = "";
  for (let rest = "\nnext"; rest !== "" || far.pending > 0; rest = rest.slice(chain.write(rest)))
    received += text(far.read()) ?? "";
  while (chain.writePending > 0) {
    received += text(far.read()) ?? "";
    if (chain.writePending <= 3) chain.flush();
    else expectCode("WOULD_BLOCK", () => chain.flush());
  }
  expect(received).toBe(`afirst\n${"b".repeat(2000)}  next`);
  far.free();
});

test("the null filter and the null sink", () => {
  using chain = new NullFilter().push(new NullBio());
  expect([chain.write("gone"), chain.next.bytesWritten, text(chain.read()), chain.eof]).toEqual([4, 4, "", true]);
});

test("hexDump", () => {
  expect(hexDump(bytes("Hello, World!\n\0\x7fxy"), { indent: 2 })).toBe(
    "  0000 - 48 65 6c 6c 6f 2c 20 57-6f 72 6c 64 21 0a 00 7f   Hello, World!...\n" +
      `  0010 - 78 79${" ".repeat(45)}xy\n`,
  );
  expect(hexDump("")).toBe("");
  expectCode("INPUT_TOO_LARGE", () => hexDump(new Uint8Array(2 ** 22 + 1)));
});

const MESSAGE =
  Array.from({ length: 900 }, (_, line) => `${line} ${"x".repeat(line % 70)}\n`).join("") + "y".repeat(12_001);

describe.each([
  [
    "base64",
    () => new Base64Filter(),
    Buffer.from(MESSAGE)
      .toString("base64")
      .replace(/.{1,64}/g, "$&\n"),
  ],
  ["buffer", () => new BufferFilter(), MESSAGE],
  ["line buffer", () => new LineBufferFilter(), MESSAGE],
  ["prefix", () => new PrefixFilter({ prefix: "> ", indent: 1 }), MESSAGE.replace(/^/gm, ">  ")],
  [
    "line buffer on prefix",
    () => new LineBufferFilter().push(new PrefixFilter({ prefix: "#" })),
    MESSAGE.replace(/^/gm, "#"),
  ],
])("no accepted byte vanishes in the %s filter", (_, make, expected) => {
  /** Writes the message in short pieces, calling `relieve` whenever the sink is reported full. */
  function writeAll(chain, code, relieve) {
    let reports = 0;
    const onError = (error) => {
      expect(error.code).toBe(code);
      reports++;
      relieve();
      return error.written;
    };
    for (let rest = MESSAGE; rest !== ""; ) {
      const piece = rest.slice(0, 23);
      try {
        const taken = chain.write(piece);
        rest = rest.slice(taken);
        if (taken < piece.length) expect(chain.shouldWrite && relieve()).toBeTruthy();
      } catch (error) {
        rest = rest.slice(onError(error));
      }
    }
    for (let done = false; !done; ) {
      try {
        chain.flush();
        done = true;
      } catch (error) {
        onError(error);
      }
    }
    relieve();
    return reports;
  }

  test("over a tiny pair", () => {
    const [near, far] = PairBio.create({ bufferSize: 7 });
    using chain = make().push(near);
    const received = [];
    writeAll(chain, "WOULD_BLOCK", () => received.push(text(far.read()) ?? ""));
    far.free();
    expect(received.join("")).toBe(expected);
  });

  test("over a memory BIO with a maxSize", () => {
    const sink = new MemoryBio({ maxSize: 11_000 });
    using chain = make().push(sink);
    const received = [];
    expect(writeAll(chain, "BUFFER_TOO_SMALL", () => received.push(text(sink.read()) ?? ""))).toBeGreaterThan(2);
    expect(received.join("")).toBe(expected);
  });

  test("over a FixedBio", () => {
    const out = new Uint8Array(11_000);
    const sink = new FixedBio(out);
    using chain = make().push(sink);
    let received = "";
    writeAll(chain, "BUFFER_TOO_SMALL", () => {
      received += text(out.subarray(0, sink.length));
      sink.reset();
    });
    expect(received).toBe(expected);
  });

  test("over a callback that takes a few bytes at a time", () => {
    let received = "";
    let calls = 0;
    const write = (data) => {
      const taken = data.subarray(0, calls++ % 9);
      received += text(taken);
      return taken.length;
    };
    using chain = make().push(new CallbackBio({ write }));
    writeAll(chain, "WOULD_BLOCK", () => true);
    expect(received).toBe(expected);
  });
});
