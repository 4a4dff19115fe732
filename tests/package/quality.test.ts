import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, inject, test } from "vitest";
import { inConsumer, run, tool } from "../runtimes/support/consumer.js";

const installed = (file) => readFileSync(inConsumer("node_modules/openssl-bio", file), "utf8");

function bundle(name, from = "openssl-bio") {
  return run(
    tool("esbuild"),
    ["--bundle", "--minify", "--format=esm"],
    `import { ${name} } from "${from}"; console.log(${name});`,
  );
}

test("publint and attw pass", () => {
  expect(run(tool("publint"), ["run", "--strict", inject("tarball")])).toContain("All good");
  expect(run(tool("attw"), [inject("tarball"), "--no-definitely-typed"])).toContain("No problems found");
});

test("it has no dependency and no install script, and carries its notices", () => {
  const { dependencies, scripts, sideEffects } = JSON.parse(installed("package.json"));
  expect([dependencies, sideEffects]).toEqual([undefined, false]);
  expect(Object.keys(scripts).filter((name) => name.includes("install"))).toEqual([]);
  expect(installed("NOTICE")).toMatch(/not an official OpenSSL project.*OpenSSL Project Authors.*musl/s);
  expect(installed("NOTICE")).toMatch(/Akamai.*Patrick Powell/s);
  expect(installed("CHANGELOG.md")).toContain(`## ${JSON.parse(installed("package.json")).version}`);
  expect(installed("LICENSE")).toContain("Apache License");
});

test("the default build imports, evaluates and fetches nothing", () => {
  const whole = (...options) =>
    run(tool("esbuild"), ["--bundle", ...options, "node_modules/openssl-bio/dist/esm/index.js"]);
  const withoutComments = whole("--minify-whitespace", "--format=esm", "--external:node:*");
  expect(withoutComments).not.toMatch(/\bimport\s*[({*]|\brequire\(|node:|\beval\(|new Function/);
  // With the iife format, a top-level await would be an error.
  expect(whole("--format=iife")).toContain("printTime");
});

// Each budget is about 5% above the size. It is there to catch a module that is pulled in by accident.
test.each([
  ["printTime", "openssl-bio", 10_000, 1],
  ["printTime", "openssl-bio/certificates", 10_000, 1],
  ["formatPem", "openssl-bio", 5_200, 1],
  ["parseCertificate", "openssl-bio", 28_600, 2],
  ["parseCertificate", "openssl-bio/x509", 28_600, 2],
  ["readCertificates", "openssl-bio", 45_200, 2],
  ["inspectCertificate", "openssl-bio/details", 40_500, 2],
  ["inspectCertificate, isIssuedBy, isSignedBy, orderChain, matchesPrivateKey", "openssl-bio/details", 50_100, 2],
  ["inspectCertificate, verifyChain", "openssl-bio/details", 51_200, 2],
  ["MemoryBio", "openssl-bio", 49_200, 2],
  ["openPkcs12", "openssl-bio/pkcs12", 20_000, 1],
])("a minified app that imports %s from %s is within %d bytes gzipped", (name, from, budget, modules) => {
  const app = bundle(name, from);
  expect(gzipSync(app).length).toBeLessThanOrEqual(budget);
  // Each module begins with "\0asm", as scripts/embed-wasm.mjs writes it.
  expect(app.match(/["'`] \|\(\|:\|4! {3}/g).length).toBe(modules);
});

test("an uncaught error fits on a screen, and names our functions", () => {
  const program = 'import { formatTime } from "openssl-bio"; formatTime("bad");';
  const { stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", program], {
    cwd: inConsumer(),
    encoding: "utf8",
  });
  expect(stderr).toMatch(/BioError: Bad ASN.1 time.*at badTime .*at formatTime /s);
  expect([stderr.split("\n").length <= 24, stderr.length < 2000]).toEqual([true, true]);
});

test("only the wasm's lines, and lists of names, are long", () => {
  const files = readdirSync(inConsumer("node_modules/openssl-bio/dist"), { recursive: true }).filter((file) =>
    /\.c?js$/.test(file),
  );
  const long = files.flatMap((file) => installed(`dist/${file}`).split("\n")).filter((line) => line.length > 400);
  expect(long.filter((line) => !/^(const WASM\S* = "[^"]+";$|(im|ex)port \{)/.test(line))).toEqual([]);
});

test("what an app does not use shakes out", () => {
  const phrases = {
    MemoryBio: "does not own its bytes",
    DatagramBio: "datagram can't be empty",
    toTransformStream: "direction must be",
    readCertificates: "an HTML page",
    readTimes: "revocationDate",
  };
  const app = bundle("printTime");
  for (const [name, phrase] of Object.entries(phrases))
    expect([bundle(name).includes(phrase), app.includes(phrase)], name).toEqual([true, false]);
  expect(bundle("readCertificates")).not.toContain(phrases.readTimes);
  expect(bundle("parseCertificate")).not.toContain(phrases.readCertificates);
  expect(bundle("MemoryBio")).not.toContain(phrases.DatagramBio);
  expect(bundle("OPENSSL_VERSION").length).toBeLessThan(2000);
});
