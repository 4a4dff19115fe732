import { readFileSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { expectCode } from "../support/helpers.js";

const wasm = readFileSync("dist/openssl-bio.wasm");
const PRINTED = "Jan  1 00:00:00 1970 GMT";

async function freshCopy() {
  vi.resetModules();
  return { ...(await import("../../ts/index.js")), ...(await import("../../ts/runtime/instance.js")) };
}

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

test("importing does no work, and the first call fits in 256 KiB", async () => {
  const library = await freshCopy();
  expect(library.isRunning()).toBe(false);
  expect(library.formatTime(new Date(0))).toBe(PRINTED);
  expect(library.memoryUsage().heapBytes).toBe(262_144);
});

test.each([
  ["nothing", () => undefined],
  ["bytes", () => wasm],
  ["an ArrayBuffer", () => new Uint8Array(wasm).buffer],
  ["a module", () => new WebAssembly.Module(wasm)],
  ["a response of the wrong Content-Type", () => new Response(wasm)],
  ["a promised response", async () => new Response(wasm)],
])("init takes %s", async (_, source) => {
  const library = await freshCopy();
  await library.init(source());
  expect(library.isRunning()).toBe(true);
  expect(library.formatTime(new Date(0))).toBe(PRINTED);
});

test("a failed init says why, and can be retried", async () => {
  const library = await freshCopy();
  const failure = (message) => ({ code: "INIT_FAILED", message: expect.stringMatching(message) });
  await expect(library.init(new Response("", { status: 404 }))).rejects.toMatchObject(failure(/404/));
  await expect(library.init(Promise.reject(new Error("offline")))).rejects.toMatchObject(failure(/offline/));
  await expect(library.init(wasm.subarray(0, 99))).rejects.toMatchObject(failure(/CompileError/));
  await expect(library.init(wasm.subarray(0, 8))).rejects.toMatchObject(failure(/this version/));
  await expect(library.init("./openssl-bio.wasm")).rejects.toThrow(TypeError);
  await library.init(wasm);
  expect(library.formatTime(new Date(0))).toBe(PRINTED);
});

test("where synchronous compiling is refused, the error points to init, which works", async () => {
  const library = await freshCopy();
  vi.spyOn(WebAssembly, "Module").mockImplementation(
    class {
      constructor() {
        throw new RangeError("buffer is larger than 4KB");
      }
    },
  );
  expectCode("INIT_FAILED", () => library.formatTime(new Date(0)), /4KB.*await init\(\)/);
  await library.init();
  expect(library.formatTime(new Date(0))).toBe(PRINTED);
});

test("an init in flight does not replace an instance that is in use", async () => {
  const library = await freshCopy();
  const pending = library.init();
  await null;
  using bio = library.MemoryBio.from("kept");
  await pending;
  expect(bio.gets()).toBe("kept");
});

test("works with no Buffer and no FinalizationRegistry", async () => {
  const library = await freshCopy();
  vi.stubGlobal("Buffer", undefined);
  vi.stubGlobal("FinalizationRegistry", undefined);
  using bio = library.MemoryBio.from("kept");
  vi.unstubAllGlobals();
  expect(bio.gets()).toBe("kept");
});
