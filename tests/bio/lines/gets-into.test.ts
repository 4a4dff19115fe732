import { describe, expect, test, vi } from "vitest";
import { Base64Filter, BufferFilter, CallbackBio, MemoryBio, NullFilter, WasmBuffer } from "../../../ts/index.js";
import { LINE_READERS } from "../../support/chains.js";
import { bytes, detach, expectCode, growMemory, text, thrownBy } from "../../support/helpers.js";

const filled = (size) => new Uint8Array(size).fill(0xee);

test.each([
  [25, "Feb  3 00:55:52 2015 GMT"],
  [24, "Feb  3 00:55:52 2015 GM"],
  [2, "F"],
  [1, ""],
])("the C recipe with a buffer of %d bytes", (size, expected) => {
  using bio = new MemoryBio();
  const out = filled(size);
  bio.printTime("150203005552Z");
  expect([bio.getsInto(out), text(out), bio.pending]).toEqual([size - 1, `${expected}\0`, 25 - size]);
});

describe.each(LINE_READERS)("on %s", (_, wrap) => {
  test("it takes any bytes, and touches nothing past the NUL", () => {
    using bio = wrap(MemoryBio.from(Uint8Array.of(0xff, 0, 10, 0xe2, 0x82)));
    const next = (out = filled(5)) => [bio.getsInto(out), ...out];
    expect(next()).toEqual([3, 0xff, 0, 10, 0, 0xee]);
    expect(next()).toEqual([2, 0xe2, 0x82, 0, 0xee, 0xee]);
    expect(next()).toEqual([0, 0, 0xee, 0xee, 0xee, 0xee]);
  });

  test("nothing yet is null", () => {
    using bio = wrap(new MemoryBio());
    const out = filled(2);
    expect([bio.getsInto(out), bio.shouldRetry, ...out]).toEqual([null, true, 0, 0xee]);
  });

  test("a line may be longer than the staging area", () => {
    const line = `${"x".repeat(100_000)}\n`;
    using bio = wrap(MemoryBio.from(`${line}next`));
    const out = filled(200_000);
    expect([text(out.subarray(0, bio.getsInto(out))) === line, out[line.length + 1]]).toEqual([true, 0xee]);
  });

  test("it starts with the bytes that gets has held back", () => {
    using bio = wrap(MemoryBio.from("a€b\nc"));
    const out = filled(8);
    expect([bio.gets(2), text(out.subarray(0, bio.getsInto(out)))]).toEqual(["a", "€b\n"]);
  });
});

test("a BIO that has no gets says so, whatever the size", () => {
  using bio = new Base64Filter().push(MemoryBio.from("aGk="));
  for (const size of [1, 9]) expectCode("UNSUPPORTED", () => bio.getsInto(filled(size)));
});

test("after a throw, out is unchanged and no byte is lost", () => {
  const steps = [(out) => out.fill(0x61, 0, 3) && 3, () => JSON.parse("{"), (out) => out.fill(10, 0, 1) && 1];
  using bio = new BufferFilter().push(new CallbackBio({ read: (out) => steps.shift()(out) }));
  const out = filled(6);
  expect([thrownBy(() => bio.getsInto(out)).name, out]).toEqual(["SyntaxError", filled(6)]);
  expect(text(out.subarray(0, bio.getsInto(out)))).toBe("aaa\n");
});

test("a callback that transfers out loses no byte", () => {
  const out = filled(6);
  using bio = new BufferFilter().push(
    new CallbackBio({ read: (into) => detach(out) && (into.set(bytes("ab\n")) ?? 3) }),
  );
  expectCode("DETACHED", () => bio.getsInto(out));
  expect(bio.gets()).toBe("ab\n");
});

test("out may be a view of wasm memory, which grows meanwhile", () => {
  using buffer = new WasmBuffer(4);
  using bio = new BufferFilter().push(
    new CallbackBio({ read: (into) => growMemory() ?? into.set(bytes("ab\n")) ?? 3 }),
  );
  expect([bio.getsInto(buffer.bytes), text(buffer.bytes)]).toEqual([3, "ab\n\0"]);
});

test("it leaves no copy of a secret outside wasm memory", () => {
  const secure = new MemoryBio({ secure: true });
  secure.write("first\nhunter2\n");
  const buffer = new BufferFilter().push(secure);
  const slice = vi.spyOn(Uint8Array.prototype, "slice");
  const out = filled(16);
  buffer.getsInto(out);
  buffer.pop();
  using chain = new NullFilter().push(secure);
  expect(text(out.subarray(0, chain.getsInto(out)))).toBe("hunter2\n");
  buffer.free();
  const copies = slice.mock.results.map(({ value }) => value);
  slice.mockRestore();
  expect([copies.length > 0, copies.filter((copy) => copy.some(Boolean))]).toEqual([true, []]);
});
