import { afterEach, expect, test, vi } from "vitest";
import {
  CallbackBio,
  hexDump,
  MemoryBio,
  memoryUsage,
  readCertificates,
  setSecureHeapSize,
  WasmBuffer,
} from "../../ts/index.js";
import { fixture, toDer } from "../support/der.js";
import { expectCode, text } from "../support/helpers.js";

const SMALL = 2 * 2 ** 20;
const LARGE = 100e6;
const der = toDer(fixture("leaf.pem"));
const heapBytes = () => memoryUsage().heapBytes;

function filled(size) {
  const bio = new MemoryBio();
  bio.write(new Uint8Array(size));
  return bio;
}

afterEach(() => vi.restoreAllMocks());

test.each([
  ["60 MB of certificates", () => readCertificates(Buffer.alloc(Math.floor(60e6 / der.length) * der.length, der))],
  [
    "as much after a comment, ending in damage",
    () =>
      expectCode("BAD_CERTIFICATE", () =>
        readCertificates(Buffer.concat([Buffer.from("# roots\n"), Buffer.alloc(60e6, der)])),
      ),
  ],
  ["a large BIO", () => filled(LARGE).free()],
  ["a large buffer", () => new WasmBuffer(LARGE).free()],
  ["a large dump", () => hexDump(new Uint8Array(2 ** 22))],
])("memory is given back after %s", (_, work) => {
  work();
  expect(heapBytes()).toBeLessThan(SMALL);
});

test("and after a large BIO is collected", async () => {
  filled(LARGE);
  await expect.poll(() => globalThis.gc() ?? heapBytes()).toBeLessThan(SMALL);
});

test("not before the last thing in the module is freed", () => {
  const kept = MemoryBio.from("kept");
  filled(LARGE).free();
  expect([heapBytes() > LARGE, kept.gets()]).toEqual([true, "kept"]);
  kept.free();
  expect(heapBytes()).toBeLessThan(SMALL);
});

test("nor under a call whose callback frees everything", () => {
  const buffer = new WasmBuffer(LARGE);
  const read = (out) => {
    source.free();
    buffer.free();
    return out.fill(0x61, 0, 1) && 1;
  };
  const source = new CallbackBio({ read });
  expect(text(source.read())).toBe("a");
  expect(heapBytes()).toBeLessThan(SMALL);
});

test("the secure heap's size survives", () => {
  setSecureHeapSize(4096);
  filled(LARGE).free();
  expect(heapBytes()).toBeLessThan(SMALL);
  using secure = new MemoryBio({ secure: true });
  expect(secure.write("secret")).toBe(6);
  expectCode("OUT_OF_MEMORY", () => secure.write(new Uint8Array(5000)), /secure heap is full/);
});

test("where a new instance is refused, the old one goes on", () => {
  const bio = filled(LARGE);
  vi.spyOn(WebAssembly, "Instance").mockImplementation(
    class {
      constructor() {
        throw new RangeError("refused");
      }
    },
  );
  bio.free();
  using next = MemoryBio.from("works");
  expect([heapBytes() > LARGE, next.gets()]).toEqual([true, "works"]);
  vi.restoreAllMocks();
});

test("ordinary work never restarts a module, even with a large secure heap", () => {
  readCertificates(der);
  setSecureHeapSize(2 ** 26);
  const starts = vi.spyOn(WebAssembly, "Instance");
  for (let round = 0; round < 20; round++) {
    filled(4e6).free();
    new MemoryBio({ secure: true }).free();
    readCertificates(Buffer.alloc(2000 * der.length, der));
  }
  expect(starts).not.toHaveBeenCalled();
});
