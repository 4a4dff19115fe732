// Random calls on random chains, against a plain array and an offset. C has no readLine, so OpenSSL can't be the model.
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  BufferFilter,
  CallbackBio,
  CallbackFilter,
  LineBufferFilter,
  MemoryBio,
  NullFilter,
  PairBio,
  PrefixFilter,
  ReadBufferFilter,
} from "../../ts/index.js";
import { pattern, runs } from "../support/helpers.js";

const FILTERS = {
  buffer: () => new BufferFilter(),
  cache: () => new ReadBufferFilter(),
  line: () => new LineBufferFilter(),
  prefix: () => new PrefixFilter(),
  null: () => new NullFilter(),
  passing: () => new CallbackFilter({}),
  reading: () => new CallbackFilter({ read: (out, next) => next.readInto(out) }),
};

const SOURCES = {
  memory: (data) => MemoryBio.from(data),
  pair(data) {
    const [near, far] = PairBio.create({ bufferSize: data.length + 1 });
    near.write(data);
    near.free();
    return far;
  },
  callback(data) {
    let done = 0;
    const read = (out) => {
      const count = data.copy(out, 0, done, Math.min(done + 700, data.length));
      done += count;
      return count;
    };
    const reset = () => {
      done = 0;
    };
    return new CallbackBio({ read, reset });
  },
};

/** The chain, top first, and the model. A cache counts from where it was pushed. */
class World {
  offset = 0;

  constructor(source, data) {
    this.data = data;
    this.links = [{ kind: source, bio: SOURCES[source](data), base: 0 }];
  }

  get top() {
    return this.links[0].bio;
  }

  get rest() {
    return this.data.subarray(this.offset);
  }

  /** The links down to the first of those kinds, if there is one. */
  downTo(...kinds) {
    return this.links.slice(0, this.links.findIndex(({ kind }) => kinds.includes(kind)) + 1);
  }

  has(kinds, links = this.links) {
    return links.some(({ kind }) => kinds.includes(kind));
  }

  /** The bytes must be the next ones, and empty only at the end. */
  consume(given, most) {
    const bytes = Buffer.from(given);
    expect(bytes.equals(this.rest.subarray(0, bytes.length))).toBe(true);
    expect([bytes.length <= most, bytes.length > 0]).toEqual([true, this.rest.length > 0]);
    this.offset += bytes.length;
    return bytes.length;
  }

  get lineSize() {
    return this.rest.indexOf(10) + 1 || this.rest.length;
  }
}

const CALLS = {
  read: (world, size) => world.consume(world.top.read(size), size),
  readInto(world, size) {
    const out = new Uint8Array(size);
    world.consume(out.subarray(0, world.top.readInto(out)), size);
  },
  readAll(world, size) {
    if (size % 4 > 0) return;
    const { length } = world.rest;
    expect(world.consume(world.top.read(), length)).toBe(length);
  },
  readLine(world, size) {
    const { lineSize } = world;
    if (lineSize > size) expect(() => world.top.readLine(size)).toThrow(/max is too small/);
    else expect(world.consume(world.top.readLine(size), size)).toBe(lineSize);
  },
  gets(world, size) {
    const path = world.downTo("buffer", "cache", "memory");
    if (path.length === 0 || world.has(["reading"], path)) return;
    const expected = Math.min(world.lineSize, size);
    expect(world.consume(world.top.gets(size), size)).toBe(expected);
  },
  getsInto(world, size) {
    const path = world.downTo("buffer", "cache", "memory");
    if (path.length === 0 || world.has(["reading"], path)) return;
    const expected = Math.min(world.lineSize, size);
    const out = Buffer.alloc(size + 1, 0xee);
    expect(world.consume(out.subarray(0, world.top.getsInto(out)), size)).toBe(expected);
    expect([out[expected], out.subarray(expected + 1).every((byte) => byte === 0xee)]).toEqual([0, true]);
  },
  peek(world, size) {
    if (world.top.peek === undefined) return;
    const count = world.consume(world.top.peek(size), size);
    world.offset -= count;
  },
  seek(world, size) {
    const target = world.downTo("cache", "memory").at(-1);
    if (target === undefined) return;
    const reach = target.kind === "memory" ? world.data.length : Math.max(world.offset - target.base, 0);
    const position = (size * 7) % (reach + 1);
    world.top.seek(position);
    world.offset = target.base + position;
  },
  reset(world) {
    const target = world.downTo("cache", "memory", "callback", "pair").at(-1);
    // Over a pair, OpenSSL's buffer filter drops its input for good, and a callback may.
    if (target.kind === "pair" && world.has(["buffer", "reading"])) return;
    world.top.reset();
    if (target.kind !== "pair") world.offset = target.base;
  },
  push(world, size) {
    const kind = Object.keys(FILTERS)[size % 7];
    if (world.links.length < 5) world.links.unshift({ kind, bio: FILTERS[kind]().push(world.top), base: world.offset });
  },
  pop(world, size) {
    const index = size % 2 === 0 ? 0 : size % world.links.length;
    const { kind, bio } = world.links[index];
    if (index === world.links.length - 1 || (kind === "reading" && index > 0)) return;
    world.links.splice(index, 1);
    expect(bio.pop()).toBe(world.links[index].bio);
    // What a reading filter has decoded stays with it.
    if (kind === "reading" && bio.pending > 0) world.consume(bio.read(), world.rest.length);
    bio.free();
  },
};

function expectAgreement(world) {
  const { top, rest } = world;
  const { pending, eof } = top;
  // A buffering filter counts only what it has, and a callback can't be asked.
  if (!world.has(["buffer", "cache", "callback"])) expect(pending).toBe(rest.length);
  expect([pending <= rest.length, pending > 0 || rest.length === 0 || world.has(["callback"])]).toEqual([true, true]);
  // A callback's end is known only once it has been met.
  if (eof || !world.has(["callback", "reading"])) expect(eof).toBe(rest.length === 0);
  const path = world.downTo("cache", "memory");
  if (world.links[0].kind === "buffer" && path.length > 1 && path[1].kind === "memory") {
    const buffered = rest.subarray(0, rest.length - top.next.pending);
    expect(top.bufferedLines).toBe(buffered.filter((byte) => byte === 10).length);
  }
  if (path.length > 0 && !world.has(["reading"], path)) expect(top.tell()).toBe(world.offset - path.at(-1).base);
}

const size = fc.oneof(fc.integer({ min: 1, max: 60 }), fc.integer({ min: 1, max: 6000 }));
const calls = fc.array(fc.tuple(fc.constantFrom(...Object.keys(CALLS), "push"), size), { maxLength: 40, size: "max" });

test.each(Object.keys(SOURCES))("from %s, no byte is lost or comes twice", (source) => {
  const property = fc.property(fc.nat(20_000), fc.constantFrom(8, 256), calls, (length, rarity, list) => {
    const data = Buffer.from(pattern(length, length).map((byte) => (byte % rarity === 0 ? 10 : 32 + (byte % 95))));
    const world = new World(source, data);
    try {
      for (const [name, argument] of list) {
        CALLS[name](world, argument);
        expectAgreement(world);
      }
      CALLS.readAll(world, 0);
      expect([world.top.read().length, world.top.eof]).toEqual([0, true]);
    } finally {
      world.top.free();
    }
  });
  fc.assert(property, runs(1500));
});
