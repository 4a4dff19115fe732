import { BufferFilter, NullFilter, ReadBufferFilter } from "../../ts/index.js";

/** The chains that have a gets, each made from its source. */
export const LINE_READERS = [
  ["a memory BIO", (source) => source],
  ["a buffer filter", (source) => new BufferFilter().push(source)],
  ["a read buffer", (source) => new ReadBufferFilter().push(source)],
  ["a null filter", (source) => new NullFilter().push(source)],
];
