import { readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, inject, test } from "vitest";
import { inConsumer, run, tool } from "../runtimes/support/consumer.js";

const installed = (file) => readFileSync(inConsumer("node_modules/openssl-bio", file), "utf8");

function bundle(name) {
  return run(
    tool("esbuild"),
    ["--bundle", "--minify", "--format=esm"],
    `import { ${name} } from "openssl-bio"; console.log(${name});`,
  );
}

test("publint and attw pass", () => {
  expect(run(tool("publint"), ["run", "--strict", inject("tarball")])).toContain("All good");
  expect(
    run(tool("attw"), [inject("tarball"), "--no-definitely-typed", "--exclude-entrypoints", "openssl-bio.wasm"]),
  ).toContain("No problems found");
});

test("it has no dependency and no install script, and carries its notices", () => {
  const { dependencies, scripts, sideEffects } = JSON.parse(installed("package.json"));
  expect([dependencies, sideEffects]).toEqual([undefined, false]);
  expect(Object.keys(scripts).filter((name) => name.includes("install"))).toEqual([]);
  expect(installed("NOTICE")).toMatch(/not an official OpenSSL project.*OpenSSL Project Authors.*musl/s);
  expect(installed("LICENSE")).toContain("Apache License");
});

test("the default build imports, evaluates and fetches nothing", () => {
  expect(installed("dist/index.js")).not.toMatch(/\bimport\s*[({*]|\brequire\(|node:|\beval\(|new Function/);
  // With the iife format, a top-level await would be an error.
  expect(run(tool("esbuild"), ["--format=iife", "node_modules/openssl-bio/dist/index.js"])).toContain("printTime");
});

test("a minified app that imports printTime is within 40 KB gzipped", () => {
  const { length } = gzipSync(bundle("printTime"));
  console.log(`printTime: ${length} bytes gzipped; readCertificates: ${gzipSync(bundle("readCertificates")).length}`);
  expect(length).toBeLessThanOrEqual(40_000);
});

test("what an app does not use shakes out", () => {
  const phrases = {
    MemoryBio: "does not own its bytes",
    DatagramBio: "datagram can't be empty",
    toTransformStream: "direction must be",
    readCertificates: "signing request",
  };
  const app = bundle("printTime");
  for (const [name, phrase] of Object.entries(phrases))
    expect([bundle(name).includes(phrase), app.includes(phrase)], name).toEqual([true, false]);
  expect(bundle("MemoryBio")).not.toContain(phrases.DatagramBio);
  expect(bundle("OPENSSL_VERSION").length).toBeLessThan(2000);
});

const USES = `
import { BioError, init, MemoryBio, printTime, readCertificates, toReadableStream } from "openssl-bio";
const [first] = readCertificates("");
export const length: number = first ? printTime(first.notAfter, new Uint8Array(32), { format: "iso8601" }) : 0;
export const ready: Promise<void> = init(new Uint8Array(0));
export const codeOf = (error: unknown): string => (error instanceof BioError ? error.code : "");
export function read(): string | null {
  using bio = new MemoryBio();
  toReadableStream(bio);
  return bio.gets();
}
// @ts-expect-error: the types are not "any".
printTime(5, new Uint8Array(32));
`;
const USES_DOM = `
import { Base64Filter, init, MemoryBio, toReadableStream, toTransformStream, toWritableStream } from "openssl-bio";
export const response = new Response(toReadableStream(new MemoryBio()));
export const piped = new Blob([]).stream().pipeThrough(toTransformStream(new Base64Filter())).pipeTo(toWritableStream(new MemoryBio()));
export const ready = [init(fetch("")), init(new WebAssembly.Module(new Uint8Array(0)))];
`;

test.each([
  ["an ES module with no DOM, Node or Emscripten types", "uses.mts", USES, { lib: ["es2020"], module: "nodenext" }],
  ["CommonJS, likewise", "uses.cts", USES, { lib: ["es2020"], module: "node16" }],
  ["a browser app", "browser.ts", USES_DOM, { lib: ["es2022", "dom"], module: "esnext", moduleResolution: "bundler" }],
])("the types compile in %s", (_, file, source, options) => {
  writeFileSync(inConsumer(file), source);
  const compilerOptions = { strict: true, noEmit: true, types: [], target: "es2022", ...options };
  writeFileSync(inConsumer("types.json"), JSON.stringify({ compilerOptions, files: [file] }));
  expect(run(resolve("node_modules/.bin/tsc"), ["--project", "types.json"])).toBe("");
});

test("the public API is as reported (after a change on purpose: make api-report)", () => {
  const report = run(process.execPath, [resolve("scripts/api-report.mjs"), "node_modules/openssl-bio/dist/index.d.ts"]);
  expect(report).toBe(readFileSync("tests/package/api-report.d.ts", "utf8"));
});
