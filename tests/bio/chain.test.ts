import { describe, expect, test } from "vitest";
import {
  Base64Filter,
  Bio,
  BufferFilter,
  CallbackBio,
  CallbackFilter,
  DatagramBio,
  FixedBio,
  LineBufferFilter,
  MemoryBio,
  memoryUsage,
  NullBio,
  NullFilter,
  PairBio,
  PrefixFilter,
  ReadBufferFilter,
  WasmBuffer,
} from "../../ts/index.js";
import { detach, expectCode, growMemory, text } from "../support/helpers.js";

function walk(chain) {
  return chain === null ? [] : [`${chain.methodName} ${chain.methodType.toString(16)}`, ...walk(chain.next)];
}

test("push adds at the end, and a chain can be walked", () => {
  using chain = new Base64Filter().push(new LineBufferFilter()).push(new NullFilter().push(new MemoryBio()));
  expect(walk(chain)).toEqual(["base64 encoding 20b", "linebuffer 214", "NULL filter 211", "memory buffer 401"]);
});

test("pop flushes, and hands the rest back", () => {
  const filter = new Base64Filter().push(new MemoryBio());
  filter.write("hi");
  using rest = filter.pop();
  filter.free();
  expect([text(rest.read()), rest.pop()]).toEqual(["aGk=\n", null]);
});

test("pop from the middle closes the gap, as BIO_pop does", () => {
  using middle = new Base64Filter();
  const sink = new MemoryBio();
  using chain = new NullFilter().push(middle).push(sink);
  expect(middle.pop()).toBe(sink);
  chain.write("plain");
  expect([chain.next === sink, middle.next, text(sink.read())]).toEqual([true, null, "plain"]);
});

test("a filter that is stuck can be moved to another sink", () => {
  using filter = new Base64Filter().push(new FixedBio(new Uint8Array(2)));
  filter.write("hi");
  expectCode("BUFFER_TOO_SMALL", () => filter.pop());
  filter.pop({ flush: false }).free();
  filter.push(new MemoryBio()).flush();
  expect(text(filter.next.read())).toBe("aGk=\n");
});

test("output that filters hold when their sink is popped is reported, however they are stacked", () => {
  const makers = [
    () => new BufferFilter(),
    () => new PrefixFilter({ prefix: ">" }),
    () => new Base64Filter(),
    () => new LineBufferFilter(),
  ];
  for (const make of makers.toSpliced(1, 1)) {
    for (const makeBelow of makers) {
      using sink = new MemoryBio();
      const chain = make().push(makeBelow()).push(sink);
      chain.write("held");
      sink.pop({ flush: false });
      expectCode("BAD_CHAIN", () => chain.free(), /lost/);
    }
  }
});

describe.each([
  ["memory", () => MemoryBio.from("Header: 1\n\naGVsbG8=")],
  ["a pair", () => PairBio.create().reduce((near, far) => near.write("Header: 1\n\naGVsbG8=") && (near.free() ?? far))],
])("the body that a BufferFilter has read ahead from %s", (_, make) => {
  function afterHeaders() {
    const filter = new BufferFilter().push(make());
    while (filter.readLine() !== "\n");
    return filter;
  }

  test("goes back to the source when the filter is popped, and through the next filter", () => {
    const filter = afterHeaders();
    const source = filter.pop();
    filter.free();
    expect([source.pending, source.eof, text(source.peek?.() ?? "aGVsbG8=")]).toEqual([8, false, "aGVsbG8="]);
    using decoder = new Base64Filter().push(source);
    expect(text(decoder.read())).toBe("hello");
  });

  test("comes once only, from whichever is read first", () => {
    using filter = afterHeaders();
    using source = filter.pop();
    expect([text(filter.read()), text(source.read())]).toEqual(["aGVsbG8=", ""]);
  });

  test("stays with the filter when the source is popped", () => {
    using filter = afterHeaders();
    using source = filter.next;
    source.pop();
    expect(text(filter.read())).toBe("aGVsbG8=");
    expectCode("BAD_CHAIN", () => filter.read(), /leads nowhere/);
  });
});

test("bad chains are refused", () => {
  using a = new NullFilter();
  using other = new NullFilter();
  using sink = new NullBio();
  const b = new NullFilter();
  expectCode("BAD_CHAIN", () => a.push(a), /cycle/);
  a.push(b);
  expectCode("BAD_CHAIN", () => b.push(a), /cycle/);
  expectCode("BAD_CHAIN", () => other.push(b), /another chain/);
  expectCode("BAD_CHAIN", () => sink.push(other), /Nothing can follow/);
  for (const use of [() => a.write("x"), () => a.read(), () => a.gets(), () => a.flush()])
    expectCode("BAD_CHAIN", use, /leads nowhere/);
  expect(() => a.push({})).toThrow(TypeError);
  expect(() => new Bio()).toThrow(TypeError);
  for (let length = 2; length < 64; length++) a.push(new NullFilter());
  expectCode("BAD_CHAIN", () => a.push(other), /64/);
});

test("free on any member flushes and frees the whole chain", () => {
  const out = new Uint8Array(5);
  const sink = new FixedBio(out);
  const chain = new BufferFilter().push(new Base64Filter()).push(sink);
  chain.write("hi");
  sink.free();
  expect([text(out), sink.length]).toEqual(["aGk=\n", 5]);
  expectCode("FREED", () => chain.pending);
});

test("free reports output that it can't deliver, unless the call before did", () => {
  const stuck = (sink) => {
    const chain = new Base64Filter({ newlines: false }).push(sink);
    chain.write("hi");
    return chain;
  };
  expectCode("BUFFER_TOO_SMALL", () => stuck(new FixedBio(new Uint8Array(1))).free());
  const [near, far] = PairBio.create({ bufferSize: 1 });
  expectCode("WOULD_BLOCK", () => stuck(near).free());
  far.free();
  const orphan = stuck(new NullBio());
  orphan.pop({ flush: false }).free();
  expectCode("BAD_CHAIN", () => orphan.free(), /lost/);
  using told = stuck(new MemoryBio({ maxSize: 1 }));
  expectCode("BUFFER_TOO_SMALL", () => told.flush());
});

test.each([
  () => new MemoryBio(),
  () => MemoryBio.from("x"),
  () => new DatagramBio(),
  () => new FixedBio(new Uint8Array(1)),
  () => new CallbackBio({}),
  () => new ReadBufferFilter(),
  () => new BufferFilter(),
  () => new PrefixFilter(),
  () => new CallbackFilter({}),
  () => PairBio.create().reduce((a, b) => b.free() ?? a),
])("every use after free is FREED: %s", (make) => {
  const bio = make();
  bio[Symbol.dispose]();
  bio.free();
  using other = new NullFilter();
  const argumentFor = {
    write: "x",
    puts: "x",
    writePem: "X",
    printTime: new Date(0),
    readInto: new Uint8Array(1),
    getsInto: new Uint8Array(1),
    push: other,
    send: [],
    seek: 0,
    setEofReturn: 0,
  };
  const names = [Bio.prototype, Object.getPrototypeOf(bio), Object.getPrototypeOf(Object.getPrototypeOf(bio))].flatMap(
    Object.getOwnPropertyNames,
  );
  for (const name of names.filter((name) => !/^(constructor|free|link|length|.*Bytes|readWhole.*)$/.test(name))) {
    expectCode("FREED", () => bio[name](argumentFor[name], ...(name === "writePem" ? [new Uint8Array(1)] : [])));
  }
  expectCode("FREED", () => other.push(bio));
});

test.each([-1, 0.5, 2 ** 31])("the size %d is refused everywhere", (size) => {
  using bio = new MemoryBio();
  for (const use of [
    () => bio.read(size),
    () => bio.gets(size),
    () => bio.peek(size),
    () => bio.seek(size),
    () => new MemoryBio({ maxSize: size }),
    () => new DatagramBio({ bufferSize: size }),
    () => new BufferFilter({ bufferSize: size }),
    () => new LineBufferFilter({ bufferSize: size }),
    () => PairBio.create({ bufferSize: size }),
    () => DatagramBio.pair({ bufferSize: [2048, size] }),
  ]) {
    expectCode("INVALID_ARGUMENT", use);
  }
});

test("a FixedBio takes a write whole or not at all", () => {
  const out = new Uint8Array(6).fill(0x2e);
  using bio = new FixedBio(out.subarray(1, 5));
  bio.write("abc");
  expect(expectCode("BUFFER_TOO_SMALL", () => bio.write("de"))).toMatchObject({ required: 5, written: 0 });
  expectCode("UNSUPPORTED", () => bio.read());
  expect([text(out), bio.write("d"), bio.length]).toEqual([".abc..", 1, 4]);
  detach(out);
  expectCode("DETACHED", () => bio.write("e"));
});

test("a FixedBio over wasm memory survives growth, and the buffer being freed", () => {
  const buffer = new WasmBuffer(8);
  using bio = new FixedBio(buffer.bytes.subarray(2));
  growMemory();
  bio.write("abc");
  expect(text(buffer.bytes)).toBe("\0\0abc\0\0\0");
  buffer.free();
  using neighbour = new WasmBuffer(8);
  bio.write("def");
  expect(neighbour.bytes).toEqual(new Uint8Array(8));
});

test("forgotten chains are collected, even when a callback refers to its BIO", async () => {
  const before = memoryUsage().usedBytes;
  (() => {
    const sink = new CallbackBio({ write: () => sink.pending });
    new Base64Filter().push(sink).write("x");
    MemoryBio.from(new WasmBuffer(10));
    new FixedBio(new WasmBuffer(10));
    PairBio.create();
  })();
  expect(memoryUsage().liveHandles).toBe(8);
  await expect.poll(() => globalThis.gc() ?? memoryUsage().liveHandles).toBe(0);
  expect(memoryUsage().usedBytes).toBe(before);
});
