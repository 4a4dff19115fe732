import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import {
  Base64Filter,
  BufferFilter,
  CallbackBio,
  CallbackFilter,
  FixedBio,
  MemoryBio,
  memoryUsage,
  PairBio,
  PrefixFilter,
  toTransformStream,
} from "../../../ts/index.js";
import { expectCode, expectSameBytes, growMemory, pattern, text, thrownBy } from "../../support/helpers.js";

const sha = (data) => createHash("sha256").update(data).digest("hex");

function hashing(hash) {
  return new CallbackFilter({
    write(data, next) {
      const taken = next.write(data);
      hash.update(data.subarray(0, taken));
      return taken;
    },
    read(out, next) {
      const count = next.readInto(out);
      hash.update(out.subarray(0, count ?? 0));
      return count;
    },
  });
}

test("what is left out passes through", () => {
  using chain = new CallbackFilter({}).push(new MemoryBio());
  expect([chain.read(), chain.shouldRead, chain.write("a\nb"), chain.pending]).toEqual([null, true, 3, 3]);
  expect([chain.gets(), chain.tell(), chain.methodName, chain.eof]).toEqual(["a\n", 2, "callback filter", false]);
  chain.reset();
  expect(chain.eof).toBe(true);
});

test("several in a chain each see their own bytes, through a narrow pair", () => {
  const data = pattern(100_000);
  const hashes = [0, 1, 2].map(() => createHash("sha256"));
  const [near, far] = PairBio.create({ bufferSize: 999 });
  using writer = hashing(hashes[0])
    .push(new Base64Filter({ newlines: false }))
    .push(hashing(hashes[1]))
    .push(near);
  using reader = hashing(hashes[2]).push(new Base64Filter()).push(far);
  const received = [];
  const drain = () => received.push(reader.read() ?? new Uint8Array(0));
  for (let done = 0; done < data.length; drain()) done += writer.write(data.subarray(done));
  while (writer.writePending > 0) {
    expect([undefined, "WOULD_BLOCK"]).toContain(outcomeOf(() => writer.flush()));
    drain();
  }
  expectSameBytes(Buffer.concat(received), data);
  expect(hashes.map((hash) => hash.digest("hex"))).toEqual([
    sha(data),
    sha(Buffer.from(data).toString("base64")),
    sha(data),
  ]);
  expectCode("UNSUPPORTED", () => reader.gets(), /readLine/);
});

function outcomeOf(action) {
  try {
    return action();
  } catch (error) {
    return error.code;
  }
}

test("a flush that next can't take whole is repeated, and then goes on down", () => {
  let trailer = "trailer";
  const flush = (next) => {
    trailer = trailer.slice(next.write(trailer));
  };
  const [near, far] = PairBio.create({ bufferSize: 4 });
  using chain = new CallbackFilter({ flush }).push(near);
  expectCode("WOULD_BLOCK", () => chain.flush());
  expect([text(far.read()), chain.flush(), text(far.read())]).toEqual(["trai", undefined, "ler"]);
  far.free();
});

test("an error after some bytes were taken still counts them", () => {
  const hash = createHash("sha256");
  using chain = hashing(hash)
    .push(new PrefixFilter())
    .push(new FixedBio(new Uint8Array(3)));
  const { written } = expectCode("BUFFER_TOO_SMALL", () => chain.write("a\nb\nc\n"));
  expect([written, hash.digest("hex")]).toEqual([4, sha("a\nb\n")]);
});

test("next works only during its callback, and not from below", () => {
  let kept = null;
  const write = (data, next) => {
    kept = next;
    return next.write(data);
  };
  const meddle = (data) => expectCode("IN_USE", () => kept.write("x")) && data.length;
  const chain = new CallbackFilter({ write }).push(new CallbackBio({ write: meddle }));
  expect(chain.write("abc")).toBe(3);
  expectCode("BAD_CHAIN", () => kept.write("x"), /only during/);
  chain.free();
  expectCode("BAD_CHAIN", () => kept.readInto(new Uint8Array(1)));
});

test("it is as safe as a CallbackBio", () => {
  const exception = new Error("mine");
  const steps = [
    () => {
      throw exception;
    },
    () => expectCode("IN_USE", () => chain.write("x")) && growMemory(),
    () => chain.free(),
  ];
  const write = (data, next) => {
    steps.shift()();
    return next.write(data);
  };
  const sink = new FixedBio(new Uint8Array(9));
  const chain = new CallbackFilter({ write }).push(sink);
  expect(thrownBy(() => chain.write("x"))).toBe(exception);
  expect([chain.write("ab"), chain.write("c"), sink.length, memoryUsage().liveHandles]).toEqual([2, 1, 3, 0]);
  for (const result of [-1, 99]) {
    using wrong = new CallbackFilter({ write: () => result }).push(new MemoryBio());
    expectCode("INVALID_ARGUMENT", () => wrong.write("x"));
  }
  expect(() => new CallbackFilter({ flush: 1 })).toThrow(TypeError);
});

test("output that it writes with no sink is reported", () => {
  expectCode("BAD_CHAIN", () => new CallbackFilter({ flush: (next) => next.write("x") }).free(), /lost/);
});

test("it works in a stream, and is collected when forgotten", async () => {
  const hash = createHash("sha256");
  const output = new Blob(["streamed"]).stream().pipeThrough(toTransformStream(hashing(hash)));
  expect([await new Response(output).text(), hash.digest("hex")]).toEqual(["streamed", sha("streamed")]);
  hashing(createHash("sha256")).push(new MemoryBio()).write("x");
  await expect.poll(() => globalThis.gc() ?? memoryUsage().liveHandles).toBe(0);
});

test.each([
  ["free", (chain) => chain.free()],
  ["pop", (chain) => [chain.pop(), chain].map((bio) => bio.free())],
])("%s runs a flush callback again only after a write", (_, close) => {
  const flushesAfter = (use) => {
    const counts = [0, 0];
    const sink = new CallbackBio({ write: (data) => data.length, flush: () => void counts[1]++ });
    const chain = new CallbackFilter({ flush: () => void counts[0]++ }).push(sink);
    use(chain);
    close(chain);
    return counts;
  };
  expect(flushesAfter(() => {})).toEqual([1, 1]);
  expect(flushesAfter((chain) => [chain.write("a"), chain.flush()])).toEqual([1, 1]);
  expect(flushesAfter((chain) => [chain.flush(), chain.write("a")])).toEqual([2, 2]);
  expect(flushesAfter((chain) => [chain.flush(), chain.flush()])).toEqual([2, 2]);
});

test("a flush that is repeated for a full sink does not run again a callback that had finished", () => {
  let [flushes, isFull] = [0, true];
  const sink = new CallbackBio({ write: (data) => (isFull ? null : data.length) });
  using chain = new CallbackFilter({ flush: () => void flushes++ }).push(new BufferFilter()).push(sink);
  chain.write("a");
  expectCode("WOULD_BLOCK", () => chain.flush());
  isFull = false;
  chain.flush();
  expect([flushes, sink.bytesWritten]).toEqual([1, 1]);
});
