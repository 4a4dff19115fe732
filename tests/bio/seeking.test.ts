import { describe, expect, test } from "vitest";
import {
  Base64Filter,
  BufferFilter,
  CallbackFilter,
  LineBufferFilter,
  MemoryBio,
  NullBio,
  NullFilter,
  PrefixFilter,
  ReadBufferFilter,
} from "../../ts/index.js";
import { expectCode, text } from "../support/helpers.js";

describe.each([BufferFilter, LineBufferFilter, PrefixFilter, NullFilter, CallbackFilter, ReadBufferFilter])(
  "through a %o",
  (Filter) => {
    test.each([
      ["memory", (source) => source],
      ["a read buffer", (source) => new ReadBufferFilter().push(source)],
    ])("tell and seek on %s count what the caller has read", (_, wrap) => {
      using chain = new Filter({}).push(wrap(MemoryBio.from("one\ntwo\nthree")));
      expect([chain.readLine(), text(chain.read(2)), chain.tell()]).toEqual(["one\n", "tw", 6]);
      expectCode("INVALID_ARGUMENT", () => chain.seek(14));
      expect(text(chain.read(1))).toBe("o");
      chain.seek(1);
      expect([chain.tell(), text(chain.read())]).toEqual([1, "ne\ntwo\nthree"]);
    });
  },
);

test("through base64 the position is the text's, and decoding starts afresh", () => {
  using chain = new BufferFilter().push(new Base64Filter()).push(MemoryBio.from("aGVsbG8="));
  expect([text(chain.read(1)), chain.tell()]).toEqual(["h", 8]);
  chain.seek(4);
  expect(text(chain.read())).toBe("lo");
});

test("a chain that can't seek says so", () => {
  using chain = new NullFilter();
  expectCode("BAD_CHAIN", () => chain.tell());
  chain.push(new NullBio());
  for (const use of [() => chain.tell(), () => chain.seek(0)]) expectCode("UNSUPPORTED", use, /ReadBufferFilter/);
});
