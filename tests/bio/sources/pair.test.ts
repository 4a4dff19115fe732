import { expect, test } from "vitest";
import { memoryUsage, PairBio } from "../../../ts/index.js";
import { expectCode, text } from "../../support/helpers.js";

test("takes what fits, and tells each half what the other waits for", () => {
  const [a, b] = PairBio.create({ bufferSize: [4, 8] });
  expect([b.read(3), a.readRequest]).toEqual([null, 3]);
  a.resetReadRequest();
  expect([a.readRequest, a.writeGuarantee, b.bufferSize]).toEqual([0, 4, 8]);
  expect([a.write("abcdefgh"), a.shouldWrite, a.writePending, b.pending, a.write("e")]).toEqual([4, true, 4, 4, 0]);
  a.end();
  expect([b.eof, text(b.read()), text(b.read()), b.eof]).toEqual([false, "abcd", "", true]);
  expect(expectCode("BROKEN_PIPE", () => a.write("x")).openssl).toEqual({ library: 32, reason: 124 });
  expect([b.write("back"), text(a.read())]).toEqual([4, "back"]);
  a.free();
  b.free();
});

test("what a freed half wrote can still be read", () => {
  const before = memoryUsage().usedBytes;
  const [a, b] = PairBio.create();
  a.write("last words");
  a.free();
  expectCode("BROKEN_PIPE", () => b.write("x"));
  expect([text(b.read()), text(b.read())]).toEqual(["last words", ""]);
  b.free();
  expect(memoryUsage().usedBytes).toBe(before);
});
