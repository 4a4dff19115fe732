import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { expectCode } from "../support/helpers.js";

const leaf = readFileSync("tests/fixtures/leaf.pem");
const PRINTED = "Jan  1 00:00:00 1970 GMT";

async function freshCopy() {
  vi.resetModules();
  return import("../../ts/index.js");
}

function refuseCompiling(error) {
  vi.spyOn(WebAssembly, "Module").mockImplementation(
    class {
      constructor() {
        throw error;
      }
    },
  );
}

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

test("importing does no work, and each module starts on its own first use", async () => {
  const library = await freshCopy();
  const heapKibAfter = (use) => {
    use();
    return library.memoryUsage().heapBytes / 1024;
  };
  const uses = [
    () => {},
    () => library.formatTime(new Date(0)),
    () => library.readCertificates(leaf),
    () => library.hexDump(""),
  ];
  expect(uses.map(heapKibAfter)).toEqual([0, 64, 64 + 256, 64 + 512]);
});

test("after init, no call compiles or starts a module", async () => {
  const library = await freshCopy();
  await library.init();
  const compilers = ["Module", "compile", "Instance"].map((name) => vi.spyOn(WebAssembly, name));
  expect([library.formatTime(new Date(0)), library.readCertificates(leaf).length, library.hexDump("")]).toEqual([
    PRINTED,
    1,
    "",
  ]);
  for (const compiler of compilers) expect(compiler).not.toHaveBeenCalled();
});

test.each([
  ["navigator", { userAgent: "Cloudflare-Workers" }],
  ["EdgeRuntime", "edge-runtime"],
])("in an edge runtime, known by %s, a refusal points to the bundler", async (name, value) => {
  const library = await freshCopy();
  vi.stubGlobal(name, value);
  refuseCompiling(new WebAssembly.CompileError("Wasm code generation disallowed by embedder"));
  const { message } = expectCode(
    "INIT_FAILED",
    () => library.formatTime(new Date(0)),
    /export condition.*serverExternalPackages/,
  );
  expect(message).not.toContain("Content-Security-Policy");
});

test("a failed init says why, and can be retried", async () => {
  const library = await freshCopy();
  vi.spyOn(WebAssembly, "compile").mockRejectedValueOnce(new WebAssembly.CompileError("invalid value type 0x7b"));
  await expect(library.init()).rejects.toMatchObject({
    code: "INIT_FAILED",
    message: expect.stringMatching(/0x7b.*SIMD/),
  });
  await library.init();
  expect(library.formatTime(new Date(0))).toBe(PRINTED);
});

test("where synchronous compiling is refused, the error points to init, which works", async () => {
  const library = await freshCopy();
  refuseCompiling(new RangeError("buffer is larger than 4KB"));
  expectCode("INIT_FAILED", () => library.formatTime(new Date(0)), /4KB.*await init\(\)/);
  await library.init();
  expect(library.formatTime(new Date(0))).toBe(PRINTED);
});

test.each(["formatTime(new Date())", "await init()"])("with no WebAssembly at all, %s says so", (call) => {
  const program = `import { formatTime, init } from "./dist/esm/index.js"; try { ${call} } catch (e) { console.log(e.code, e.message) }`;
  const output = execFileSync(process.execPath, ["--jitless", "--input-type=module", "-e", program], { stdio: "pipe" });
  expect(String(output)).toMatch(/^INIT_FAILED .*has no WebAssembly/);
  expect(String(output)).not.toContain("init()");
});

test("under a limit on addresses, the advice is the flag that works", () => {
  const run = (flag) =>
    spawnSync("sh", ["-c", `ulimit -v 2000000; "$0" ${flag} dist/cli.js time 700101000000Z`, process.execPath]);
  const complaint = String(run("").stderr);
  // Node 26 needs no flag, and so gets no advice.
  const flag = /node (--[\w-]+)/.exec(complaint)?.[1] ?? "";
  expect(complaint).not.toContain("init()");
  expect(String(run(flag).stdout)).toBe(`${PRINTED}\n`);
});

test.each([
  ["atob", ({ parseCertificate }) => parseCertificate(String(leaf))],
  ["TextDecoder", ({ parseCertificate }) => parseCertificate(leaf)],
  ["TextDecoder", ({ scan }) => scan(leaf)],
  ["TextDecoder", ({ MemoryBio }, own) => own(MemoryBio.from(leaf)).readLine()],
  ["TextDecoder", ({ MemoryBio }, own) => own(MemoryBio.from(leaf)).readPem()],
  ["TextEncoder", ({ readCertificates }) => readCertificates(String(leaf))],
  ["URL", ({ DatagramBio }, own) => own(new DatagramBio()).send([{ data: "a", peer: { address: "::1", port: 1 } }])],
])("a runtime with no %s is told so, and can still print times", async (name, use) => {
  const library = await freshCopy();
  const own = (bio) => {
    onTestFinished(() => bio.free());
    return bio;
  };
  vi.stubGlobal(name, undefined);
  vi.spyOn(process, "getBuiltinModule").mockReturnValue(undefined);
  expectCode("INIT_FAILED", () => use(library, own), `has no ${name}`);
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
