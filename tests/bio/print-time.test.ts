import { expect, test } from "vitest";
import { CallbackBio, FixedBio, MemoryBio, PairBio } from "../../ts/index.js";
import { timeModule } from "../../ts/time/module.js";
import { expectCode, text } from "../support/helpers.js";

const [TIME, PRINTED] = ["150203005552Z", "Feb  3 00:55:52 2015 GMT"];

test("a BIO prints in its own module", () => {
  using bio = new MemoryBio();
  expect([bio.printTime(TIME), bio.printTime(new Date(0), { format: "iso8601" })]).toEqual([24, 20]);
  expect(text(bio.read())).toBe(`${PRINTED}1970-01-01 00:00:00Z`);
  expect(timeModule.instance).toBeUndefined();
});

test("a full or capped BIO takes nothing, and a pair what fits", () => {
  for (const bio of [new MemoryBio({ maxSize: 23 }), new FixedBio(new Uint8Array(23))]) {
    expect(expectCode("BUFFER_TOO_SMALL", () => bio.printTime(TIME))).toMatchObject({ required: 24, written: 0 });
    expect(bio.bytesWritten).toBe(0);
    bio.free();
  }
  const [near, far] = PairBio.create({ bufferSize: 10 });
  expect([near.printTime(TIME), near.shouldWrite, text(far.read())]).toEqual([10, true, PRINTED.slice(0, 10)]);
  for (const half of [near, far]) half.free();
});

test.each([
  ["printTime", TIME, PRINTED],
  ["puts", "é".repeat(40_000), "é".repeat(40_000)],
  ["puts", "abcdefghi", "abcdefghi"],
])("a callback that takes a little, and writes elsewhere, does not disturb %s", (method, given, expected) => {
  using other = new MemoryBio();
  const received = [];
  using bio = new CallbackBio({
    write(data) {
      other.printTime("99991231235959Z");
      other.puts("x".repeat(9));
      received.push(data.slice(0, data.length > 100 ? 5000 : 5));
      return received.at(-1).length;
    },
  });
  bio[method](given);
  expect(text(Buffer.concat(received))).toBe(expected);
});
