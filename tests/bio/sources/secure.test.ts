import { expect, test, vi } from "vitest";
import { bioModule } from "../../../ts/bio/wasm-memory/module.js";
import {
  Base64Filter,
  BufferFilter,
  hexDump,
  LineBufferFilter,
  MemoryBio,
  PrefixFilter,
  setSecureHeapSize,
} from "../../../ts/index.js";
import { pemModule } from "../../../ts/pem/module.js";
import { running } from "../../../ts/runtime/module/module.js";
import { expectCode, expectSameBytes, pattern, text } from "../../support/helpers.js";

const SECRET = "correct horse battery staple 4242";
const inMemory = (secret) =>
  [bioModule, pemModule].some((module) => Buffer.from(running(module).buffer).includes(secret));

test("no trace of a secret is left in linear memory after free", () => {
  const bio = new MemoryBio({ secure: true });
  expect(bio.methodName).toBe("secure memory buffer");
  for (const copies of [1, 10, 100, 2000]) {
    bio.write(`${SECRET.repeat(copies)}\n`);
    bio.read(40);
    bio.gets(500);
    bio.readInto(new Uint8Array(100));
  }
  hexDump(bio.peek(64));
  expect(inMemory(SECRET)).toBe(true);
  bio.free();
  expect(inMemory(SECRET.slice(0, 12))).toBe(false);
});

test("nor in the array that text is encoded in, which is kept for the next", () => {
  using bio = new MemoryBio({ secure: true });
  const encodeInto = vi.spyOn(TextEncoder.prototype, "encodeInto");
  bio.puts(SECRET);
  const [[, room]] = encodeInto.mock.calls;
  encodeInto.mockRestore();
  expect([room.length >= SECRET.length, room.some((byte) => byte > 0)]).toEqual([true, false]);
});

test("nor in the filters in front of it, plain or encoded", () => {
  const encoded = Buffer.from(SECRET).toString("base64").slice(0, 16);
  const chain = new BufferFilter()
    .push(new PrefixFilter())
    .push(new LineBufferFilter())
    .push(new Base64Filter())
    .push(new MemoryBio({ secure: true }));
  chain.write(SECRET.repeat(2000));
  chain.flush();
  expect(text(chain.read(SECRET.length))).toBe(SECRET);
  expect([inMemory(SECRET), inMemory(encoded)]).toEqual([true, true]);
  chain.free();
  expect([inMemory(SECRET.slice(0, 12)), inMemory(encoded)]).toEqual([false, false]);
});

test.each([
  ["alone", (source) => source],
  ["behind a filter", (source) => new BufferFilter().push(source)],
])("nor of a key that is written and read as PEM, %s", (_, over) => {
  const key = Buffer.from(SECRET.repeat(1500));
  const encoded = key.toString("base64").slice(0, 16);
  const chain = over(new MemoryBio({ secure: true }));
  for (const size of [99, key.length]) {
    chain.writePem("PRIVATE KEY", key.subarray(0, size));
    chain.flush();
    expectSameBytes(chain.readPem().data, key.subarray(0, size));
  }
  chain.write(`-----BEGIN KEY-----\n${key.toString("base64", 0, 99)}\n*\n-----END KEY-----\n`);
  chain.flush();
  expectCode("BAD_PEM", () => chain.readPem());
  expect([inMemory(SECRET.slice(0, 12)), inMemory(encoded)]).toEqual([false, true]);
  chain.free();
  expect(inMemory(encoded)).toBe(false);
});

test("reset wipes what was read before the last write too", () => {
  using bio = new MemoryBio({ secure: true });
  bio.write(SECRET + ".".repeat(100));
  bio.read(50);
  bio.write(".");
  expect(inMemory(SECRET)).toBe(true);
  bio.reset();
  expect(inMemory(SECRET)).toBe(false);
});

test("a detached secret stays on the secure heap", () => {
  const bio = new MemoryBio({ secure: true });
  bio.write(SECRET);
  expectCode("IN_USE", () => setSecureHeapSize(8192));
  const buffer = bio.detach();
  bio.free();
  expectCode("IN_USE", () => setSecureHeapSize(8192));
  const heir = MemoryBio.adopt(buffer);
  expect([heir.methodName, text(heir.peek())]).toEqual(["secure memory buffer", SECRET]);
  heir.free();
  expect(inMemory(SECRET)).toBe(false);
});

test("the heap has the size that was set", () => {
  for (const size of [0, 5000, 2048, 2 ** 31]) expectCode("INVALID_ARGUMENT", () => setSecureHeapSize(size));
  setSecureHeapSize(4096);
  const small = new MemoryBio({ secure: true });
  small.write(pattern(1000));
  expectCode("OUT_OF_MEMORY", () => small.write(pattern(4000)), /secure heap is full/);
  expectSameBytes(small.read(), pattern(1000));
  small.free();
  setSecureHeapSize(1 << 23);
  using large = new MemoryBio({ secure: true });
  expect(large.write(pattern(1 << 22))).toBe(1 << 22);
});
