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

/** The chains that have a gets, each made from its source. */
export const LINE_READERS = [
  ["a memory BIO", (source) => source],
  ["a buffer filter", (source) => new BufferFilter().push(source)],
  ["a read buffer", (source) => new ReadBufferFilter().push(source)],
  ["a null filter", (source) => new NullFilter().push(source)],
];

/** Each gives a source, with the means to feed it and to end it. */
export const SOURCES = {
  memory() {
    const source = new MemoryBio();
    return { source, feed: (data) => source.write(data), end: () => source.end() };
  },
  pair() {
    const [near, source] = PairBio.create({ bufferSize: 200_000 });
    return { source, feed: (data) => near.write(data), end: () => near.free() };
  },
  callback() {
    let [waiting, ended] = [Buffer.alloc(0), false];
    const read = (out) => {
      const count = waiting.copy(out);
      waiting = waiting.subarray(count);
      return count || (ended ? 0 : null);
    };
    const feed = (data) => {
      waiting = Buffer.concat([waiting, Buffer.from(data)]);
    };
    const end = () => {
      ended = true;
    };
    return { source: new CallbackBio({ read }), feed, end };
  },
};
export const FILTERS = {
  nothing: () => null,
  buffer: () => new BufferFilter(),
  "read buffer": () => new ReadBufferFilter(),
  "line buffer": () => new LineBufferFilter(),
  prefix: () => new PrefixFilter(),
  null: () => new NullFilter(),
  callback: () => new CallbackFilter({ read: (out, next) => next.readInto(out) }),
};

export const EVERY_CHAIN = Object.keys(SOURCES).flatMap((source) =>
  Object.keys(FILTERS).map((filter) => [filter, source]),
);
