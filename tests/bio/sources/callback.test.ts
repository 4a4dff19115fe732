import { expect, test } from "vitest";
import {
  Base64Filter,
  BufferFilter,
  CallbackBio,
  CallbackFilter,
  formatTime,
  MemoryBio,
  memoryUsage,
  NullFilter,
  PairBio,
  PrefixFilter,
  WasmBuffer,
} from "../../../ts/index.js";
import { bytes, detach, expectCode, growMemory, text, thrownBy } from "../../support/helpers.js";

/** A source that plays out steps: a string to give, null for a retry, or a function to run first. */
function scripted(...steps) {
  return new CallbackBio({
    read(out) {
      while (typeof steps[0] === "function") steps.shift()();
      const step = steps.length > 0 ? steps.shift() : "";
      return step === null ? null : new TextEncoder().encodeInto(step, out).written;
    },
  });
}

function collecting(received, before = () => {}) {
  return new CallbackBio({
    write(data) {
      before();
      received.push(data);
      return data.length;
    },
  });
}

test("stands in for a socket", () => {
  using chain = new BufferFilter().push(scripted("on", "e\nt", null, null, "wo"));
  expect([chain.gets(), chain.gets(), chain.gets(), chain.shouldRead, chain.eof]).toEqual([
    "one\n",
    "t",
    null,
    true,
    false,
  ]);
  expect([text(chain.read()), chain.eof, chain.next.methodName]).toEqual(["wo", true, "callback"]);
});

test("flush and reset reach their callbacks, and a missing one is UNSUPPORTED", () => {
  const calls = [];
  const bio = new CallbackBio({ flush: () => calls.push("flush"), reset: () => calls.push("reset") });
  bio.reset();
  expectCode("UNSUPPORTED", () => bio.read());
  expectCode("UNSUPPORTED", () => bio.write("x"));
  bio.free();
  expect(calls).toEqual(["reset", "flush"]);
  expect(() => new CallbackBio({ read: 1 })).toThrow(TypeError);
});

test.each([new Error("disk on fire"), undefined, "text"])(
  "the exception %s reaches the caller, and nothing read is lost",
  (exception) => {
    const explode = () => {
      throw exception;
    };
    using chain = new Base64Filter().push(scripted("aGVs", explode, "bG8="));
    expect(thrownBy(() => chain.readInto(new Uint8Array(10)))).toBe(exception);
    expect(text(chain.read()) + text(chain.read())).toBe("hello");
  },
);

test("thousands of exceptions leak neither heap nor stack", () => {
  using chain = new PrefixFilter().push(collecting([], () => JSON.parse("")));
  thrownBy(() => chain.write("x"));
  const before = memoryUsage().usedBytes;
  for (let i = 0; i < 5000; i++) expect(thrownBy(() => chain.write("x"))).toBeInstanceOf(SyntaxError);
  expect(memoryUsage().usedBytes).toBe(before);
});

test("a result that can't be right is refused", () => {
  for (const result of [-1, 0.5, 1e6]) {
    using bio = new CallbackBio({ read: () => result, write: () => result });
    expectCode("INVALID_ARGUMENT", () => bio.read(4));
    expectCode("INVALID_ARGUMENT", () => bio.write("x"));
  }
  using promising = new CallbackBio({ write: async () => 1 });
  expect(() => promising.write("x")).toThrow(/must be a number, not Promise/);
});

test("a callback may free its own chain, which is flushed once OpenSSL has returned", () => {
  const received = [];
  const sink = collecting(received, () => sink.free());
  const chain = new Base64Filter({ newlines: false }).push(sink);
  expect(chain.write("x".repeat(5000))).toBe(5000);
  expect(text(Buffer.concat(received))).toBe(Buffer.from("x".repeat(5000)).toString("base64"));
  expectCode("FREED", () => chain.write("x"));
});

test("a callback may use other BIOs and grow memory", () => {
  const received = [];
  using other = new Base64Filter().push(new MemoryBio());
  const meddle = () => {
    other.write("z".repeat(40_000));
    other.write("z".repeat(300));
    expectCode("BAD_TIME", () => formatTime("bad"));
    if (received.length === 0) growMemory();
  };
  using chain = new PrefixFilter({ prefix: ">" }).push(collecting(received, meddle));
  chain.write("a\nb\n");
  chain.printTime(new Date(0));
  expect(text(Buffer.concat(received))).toBe(">a\n>b\n>Jan  1 00:00:00 1970 GMT");
});

test("a callback can look at its own chain but not use it", () => {
  let checked = false;
  const reenter = () => {
    for (const use of [() => chain.write("x"), () => chain.read(), () => chain.pop(), () => chain.next.reset()])
      expectCode("IN_USE", use);
    checked = chain.pending === 0 && !chain.eof;
  };
  using chain = new NullFilter().push(collecting([], reenter));
  chain.write("x");
  expect(checked).toBe(true);
});

test("nesting is bounded before the stack runs out", () => {
  const nest = () => {
    using chain = new Base64Filter({ newlines: false });
    for (let i = 0; i < 62; i++) chain.push(new PrefixFilter());
    // Once only: freeing flushes, and nesting again from there would double the work at each level.
    const once = [nest];
    chain.push(collecting([], () => once.pop()?.())).write("abc");
  };
  expectCode("UNSUPPORTED", nest, /nested too deeply/);
  expect(formatTime(new Date(0))).toBe("Jan  1 00:00:00 1970 GMT");
});

test("readInto survives what a callback does to its target", () => {
  using buffer = new WasmBuffer(3);
  using growing = scripted(growMemory, "abc");
  expect(growing.readInto(buffer.bytes)).toBe(3);
  expect(buffer.bytes).toEqual(bytes("abc"));
  const out = new Uint8Array(3);
  using detaching = scripted(() => detach(out), "abc");
  expectCode("DETACHED", () => detaching.readInto(out));
  expect(text(detaching.read())).toBe("abc");
});

test("plain nesting stops at the stated depth, and leaks nothing", () => {
  let depth = 0;
  const nest = () => {
    depth++;
    const once = [nest];
    using bio = collecting([], () => once.pop()?.());
    bio.write("x");
  };
  const error = thrownBy(nest);
  expect(error.suppressed ?? error).toMatchObject({
    code: "UNSUPPORTED",
    message: expect.stringContaining("200 levels"),
  });
  expect(depth).toBe(201);
});

test.each(["read", "write", "flush", "reset"])("a promise from %s is refused", (name) => {
  using bio = new CallbackBio({ [name]: () => Promise.reject(new Error("unseen")) });
  expect(() => bio[name](name === "write" ? "x" : undefined)).toThrow(/not Promise: callbacks are synchronous/);
});

test("a callback's own exception says how much was written", () => {
  const results = [2];
  using bio = new CallbackBio({ write: () => results.pop() ?? JSON.parse("") });
  expect(thrownBy(() => bio.write("abcde"))).toMatchObject({ name: "SyntaxError", written: 2 });
});

test("a callback that takes all gets each write whole, and one that nibbles is not offered all again", () => {
  const data = new Uint8Array(5e6);
  const received = [];
  using greedy = collecting(received);
  greedy.write(data);
  expect(received.map(({ length }) => length)).toEqual([data.length]);
  for (const wrap of [(sink) => sink, (sink) => new BufferFilter().push(sink)]) {
    let offered = 0;
    const write = ({ length }) => {
      offered += length;
      return Math.min(length, 16_384);
    };
    using chain = wrap(new CallbackBio({ write }));
    expect([chain.write(data), offered < 4 * data.length]).toEqual([data.length, true]);
  }
});

test("data that a callback transfers is never cut short in silence", () => {
  const data = new Uint8Array(200_000);
  const [near, far] = PairBio.create({ bufferSize: data.length });
  const write = (piece, next) => detach(data) && next.write(piece);
  using chain = new CallbackFilter({ write }).push(near);
  expect(expectCode("DETACHED", () => chain.write(data)).written).toBe(far.pending);
  far.free();
});
