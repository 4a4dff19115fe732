import { expect, test } from "vitest";
import { MemoryBio, memoryUsage, printTime, WasmBuffer } from "../../ts/index.js";
import { expectCode, growMemory, pause, text } from "../support/helpers.js";

test("starts zeroed, keeps its bytes as memory grows, and is counted", () => {
  const before = memoryUsage();
  const buffer = new WasmBuffer(1000);
  expect(buffer.bytes).toEqual(new Uint8Array(1000));
  expect(memoryUsage().liveHandles).toBe(1);
  expect(memoryUsage().usedBytes).toBeGreaterThanOrEqual(before.usedBytes + 1000);
  buffer.bytes.fill(7);
  growMemory();
  expect(buffer.bytes).toEqual(new Uint8Array(1000).fill(7));
  buffer.free();
  buffer.free();
  expect(memoryUsage().usedBytes).toBe(before.usedBytes);
  expectCode("FREED", () => buffer.bytes);
  expectCode("FREED", () => printTime("150203005552Z", buffer));
});

test("a view kept after free can't write into what takes its place", () => {
  const buffer = new WasmBuffer(256);
  const stale = buffer.bytes;
  buffer.free();
  using bio = new MemoryBio();
  bio.write("intact");
  for (let i = 0; i < 256; i++) stale[i] = 0xff;
  expect(text(bio.read())).toBe("intact");
});

test.each([-1, 1.5, Number.NaN, 2 ** 31, 2 ** 32 + 8, Number.POSITIVE_INFINITY])("refuses the size %d", (size) => {
  expectCode("INVALID_ARGUMENT", () => new WasmBuffer(size));
});

test("a size that is no number is a TypeError", () => expect(() => new WasmBuffer("8")).toThrow(TypeError));

test("more than memory can hold is OUT_OF_MEMORY", () => {
  expectCode("OUT_OF_MEMORY", () => new WasmBuffer(2 ** 31 - 1));
  using buffer = new WasmBuffer(0);
  expect(buffer.size).toBe(0);
});

test("is not collected while its view is in use", async () => {
  let view = new WasmBuffer(8).bytes;
  globalThis.gc();
  await pause();
  expect([view.length, memoryUsage().liveHandles]).toEqual([8, 1]);
  view = undefined;
  await expect.poll(() => globalThis.gc() ?? memoryUsage().liveHandles).toBe(0);
});
