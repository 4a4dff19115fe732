// With datagram.test.ts and secure.test.ts, this follows OpenSSL's BIO_s_mem(3) statement by statement.
import { describe, expect, test } from "vitest";
import { wasm } from "../../../ts/bio/wasm-memory/module.js";
import { FixedBio, MemoryBio, memoryUsage, WasmBuffer } from "../../../ts/index.js";
import { bytes, detach, expectCode, expectSameBytes, growMemory, pattern, text } from "../../support/helpers.js";

describe.each([false, true])("read-write (secure: %s)", (secure) => {
  test.each([1, 31, 32, 100_000])("grows to hold writes of %d bytes, and reading deletes them", (size) => {
    using bio = new MemoryBio({ secure });
    const data = pattern(size);
    expect([bio.write(data), bio.write(data), bio.pending, bio.eof]).toEqual([size, size, 2 * size, false]);
    const out = new Uint8Array(size);
    expect(bio.readInto(out)).toBe(size);
    expectSameBytes(out, data);
    expectSameBytes(bio.read(), data);
    expect([bio.pending, bio.eof, bio.bytesRead, bio.bytesWritten]).toEqual([0, true, 2 * size, 2 * size]);
  });

  test("has puts and gets", () => {
    using bio = new MemoryBio({ secure });
    expect(bio.puts("Hello World\nand")).toBe(15);
    expect([bio.gets(), bio.gets(2), bio.gets(), bio.gets()]).toEqual(["Hello World\n", "an", "d", null]);
  });

  test("reset clears", () => {
    using bio = new MemoryBio({ secure });
    bio.write("abc");
    bio.read(1);
    bio.reset();
    expect([bio.pending, bio.read()]).toEqual([0, null]);
  });

  test("keepOnReset rewinds to the last write, and reads before that write stay done", () => {
    using bio = new MemoryBio({ secure, keepOnReset: true });
    bio.write("abcd");
    bio.read(2);
    bio.reset();
    expect(text(bio.read(1))).toBe("a");
    bio.write("e");
    bio.read();
    bio.reset();
    expect(text(bio.read())).toBe("bcde");
  });
});

test("when empty it asks for a retry, until the eof return value is 0", () => {
  using bio = new MemoryBio();
  expect([bio.read(), bio.readInto(new Uint8Array(4096)), bio.shouldRetry, bio.shouldRead, bio.shouldWrite]).toEqual([
    null,
    null,
    true,
    true,
    false,
  ]);
  bio.end();
  expect([bio.read().length, bio.readInto(new Uint8Array(1)), bio.gets(), bio.shouldRetry]).toEqual([0, 0, "", false]);
  bio.setEofReturn(-2);
  expect([bio.read(), bio.shouldRetry]).toEqual([null, true]);
  expectCode("INVALID_ARGUMENT", () => bio.setEofReturn(1));
});

test("peek shows the unread data without consuming or owning it", () => {
  using bio = new MemoryBio();
  expect(bio.peek()).toEqual(new Uint8Array(0));
  bio.write("abcd");
  bio.read(1);
  bio.peek().fill(0);
  expect([text(bio.peek()), text(bio.peek(2)), text(bio.read())]).toEqual(["bcd", "bc", "bcd"]);
});

test("seek and tell move within what the last write left", () => {
  using bio = new MemoryBio();
  bio.write("abcd");
  bio.read(3);
  expect(bio.tell()).toBe(3);
  bio.seek(1);
  bio.write("e");
  expect([bio.tell(), text(bio.read())]).toEqual([0, "bcde"]);
  bio.seek(0);
  expect(text(bio.read())).toBe("bcde");
  expectCode("INVALID_ARGUMENT", () => bio.seek(5));
});

test("a write behind a backlog leaves the backlog where it is", () => {
  using bio = new MemoryBio();
  const data = pattern(1 << 20);
  bio.write(data);
  const position = () => wasm().memory_unread(bio.link.pointer);
  let moves = 0;
  for (let offset = 0; offset < 3 * data.length; offset += 64) {
    const chunk = bio.read(64);
    const before = position();
    bio.write(chunk);
    if (position() !== before) moves++;
  }
  expect(moves).toBeGreaterThan(0);
  expect(moves).toBeLessThan(8);
  expectSameBytes(bio.read(), data);
});

test.each([4, 4096])("a write past a maxSize of %d changes nothing", (maxSize) => {
  using bio = new MemoryBio({ maxSize });
  bio.write(pattern(maxSize));
  bio.read(maxSize / 2);
  expect(expectCode("BUFFER_TOO_SMALL", () => bio.write(pattern(maxSize / 2 + 1))).required).toBe(maxSize + 1);
  expect([bio.tell(), bio.pending, bio.bytesWritten, bio.shouldRetry]).toEqual([
    maxSize / 2,
    maxSize / 2,
    maxSize,
    false,
  ]);
  expect(bio.write(pattern(maxSize / 2))).toBe(maxSize / 2);
});

test("a write that memory can't hold leaves earlier data intact", () => {
  using bio = new MemoryBio();
  bio.write("earlier");
  expectCode("OUT_OF_MEMORY", () => bio.write(new Uint8Array(2 ** 31 - 1)));
  expectCode("INPUT_TOO_LARGE", () => bio.write(new Uint8Array(2 ** 31)));
  expect(text(bio.read())).toBe("earlier");
});

test("views of wasm memory work as input and output while it grows", () => {
  const size = memoryUsage().heapBytes;
  using buffer = new WasmBuffer(size);
  using bio = new MemoryBio();
  buffer.bytes.set(pattern(size));
  bio.write(buffer.bytes);
  buffer.bytes.fill(0);
  expect(bio.readInto(buffer.bytes)).toBe(size);
  expectSameBytes(buffer.bytes, pattern(size));
});

test("refuses what it would have to alter or take for empty", () => {
  using bio = new MemoryBio();
  expectCode("BAD_TEXT", () => bio.write("a\ud800"));
  expectCode("DETACHED", () => bio.write(detach(bytes("abc"))));
  expect(() => bio.write([1])).toThrow(TypeError);
  expect([bio.write(""), bio.read(0).length, bio.pending]).toEqual([0, 0, 0]);
});

test("printTime writes OpenSSL's text, and nothing for a bad time", () => {
  using bio = new MemoryBio();
  expectCode("BAD_TIME", () => bio.printTime("99991231235959-0100"));
  expect(bio.printTime("150203005552Z", { format: "iso8601" })).toBe(20);
  expect(text(bio.read())).toBe("2015-02-03 00:55:52Z");
});

describe("read-only", () => {
  test("ends without a retry, rewinds on reset and refuses writes with OpenSSL's reason", () => {
    using bio = MemoryBio.from("Hello World");
    expect([text(bio.read(6)), text(bio.peek()), text(bio.read()), text(bio.read()), bio.shouldRetry]).toEqual([
      "Hello ",
      "World",
      "World",
      "",
      false,
    ]);
    bio.reset();
    for (const data of ["x", pattern(5000)])
      expect(expectCode("READ_ONLY", () => bio.write(data)).openssl).toEqual({ library: 32, reason: 126 });
    expectCode("READ_ONLY", () => bio.detach());
    expect(text(bio.read())).toBe("Hello World");
  });

  test("may be empty", () => {
    using bio = MemoryBio.from("");
    expect([bio.eof, bio.gets()]).toEqual([true, ""]);
  });

  test("reads a WasmBuffer in place, even after it was freed", () => {
    const before = memoryUsage().usedBytes;
    const buffer = new WasmBuffer(100_000);
    const bio = MemoryBio.from(buffer);
    buffer.bytes.set(pattern(100_000));
    buffer.free();
    growMemory();
    expect(memoryUsage().usedBytes - before).toBeLessThan(101_000);
    expectSameBytes(bio.read(), pattern(100_000));
    bio.free();
    expect(memoryUsage().usedBytes).toBe(before);
  });
});

describe("ownership of the BUF_MEM", () => {
  test("a detached buffer outlives the BIO, and is the same memory", () => {
    const before = memoryUsage().usedBytes;
    const bio = new MemoryBio();
    bio.write(pattern(100_000));
    bio.read(10);
    const held = memoryUsage().usedBytes;
    const buffer = bio.detach();
    expect(memoryUsage().usedBytes - held).toBeLessThan(100);
    bio.write("new");
    expect(text(bio.read())).toBe("new");
    bio.free();
    expectSameBytes(buffer.bytes, pattern(100_000).subarray(10));
    buffer.free();
    expect(memoryUsage().usedBytes).toBe(before);
  });

  test("detaching counts as a write for keepOnReset, and an empty BIO gives an empty buffer", () => {
    using bio = new MemoryBio({ keepOnReset: true });
    using empty = bio.detach();
    bio.write("abc");
    bio.read(1);
    using rest = bio.detach();
    bio.reset();
    expect([empty.size, text(rest.bytes), bio.pending]).toEqual([0, "bc", 0]);
  });

  test("an adopted buffer is not copied, can grow, and is freed with the BIO", () => {
    const before = memoryUsage().usedBytes;
    const buffer = new WasmBuffer(100_000);
    const view = buffer.bytes.fill(0x61);
    const bio = MemoryBio.adopt(buffer);
    expect(memoryUsage().usedBytes - before).toBeLessThan(101_000);
    expect(view.length).toBe(0);
    expectCode("FREED", () => buffer.bytes);
    bio.write("b");
    expect(text(bio.read())).toBe(`${"a".repeat(100_000)}b`);
    bio.free();
    expect(memoryUsage().usedBytes).toBe(before);
  });

  test("adopting is refused where OpenSSL's result would be undefined", () => {
    using buffer = new WasmBuffer(8);
    expectCode("UNSUPPORTED", () => MemoryBio.adopt(buffer, { secure: true }));
    expectCode("BUFFER_TOO_SMALL", () => MemoryBio.adopt(buffer, { maxSize: 7 }));
    for (const user of [() => MemoryBio.from(buffer), () => new FixedBio(buffer.bytes)]) {
      using _user = user();
      expectCode("IN_USE", () => MemoryBio.adopt(buffer));
    }
    expect(buffer.size).toBe(8);
  });
});

test.each([bytes("abc"), new ArrayBuffer(3), "abc", [97]])("data %j in the place of options is refused", (data) => {
  expect(() => new MemoryBio(data)).toThrow(/MemoryBio\.from/);
});

test.each([1, 100])("a write of %d bytes that is refused says that none were written", (size) => {
  using bio = new MemoryBio({ maxSize: 0 });
  expect(expectCode("BUFFER_TOO_SMALL", () => bio.write(pattern(size))).written).toBe(0);
});

test("required is right beyond 2 GiB", () => {
  using bio = new MemoryBio({ maxSize: 100 });
  bio.write(pattern(100));
  expect(expectCode("BUFFER_TOO_SMALL", () => bio.write(new Uint8Array(2 ** 31 - 1))).required).toBe(2 ** 31 + 99);
});

test("each of many buffers is found from a part of its view", () => {
  const buffers = Array.from({ length: 300 }, (_, index) => new WasmBuffer(2 + (index ** 2 % 1000)));
  using bio = new MemoryBio();
  for (const [index, buffer] of buffers.entries()) {
    bio.write(Uint8Array.of(index));
    bio.readInto(buffer.bytes.subarray(-1));
  }
  expect(buffers.map((buffer) => buffer.bytes.at(-1))).toEqual(buffers.map((_, index) => index % 256));
  for (const buffer of buffers) buffer.free();
});
