// obtain.sh on made-up releases, with apt and the network replaced by stand-ins.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { scratchFolder, writeScript } from "./scratch.js";

const FAKE_FETCH = `
const { existsSync, readFileSync } = require("node:fs");
globalThis.fetch = async (url) => {
  if (process.env.STALL) await new Promise(() => setInterval(() => console.log("stalled"), 10));
  const file = __dirname + "/served/" + url.split("/").pop();
  return existsSync(file) ? new Response(readFileSync(file)) : new Response("", { status: 404 });
};`;

function setUp() {
  const at = scratchFolder();
  for (const file of ["openssl-src/obtain.sh", "scripts/common.sh"]) cpSync(file, at(file));
  for (const folder of ["served", "release"]) mkdirSync(at(folder));
  const listed = ["9.0.1", "9.0.2"].map((version) => {
    writeFileSync(at("release/VERSION.dat"), version);
    execFileSync("tar", ["-czf", at(version), "-C", at(), "release"]);
    return `${version} ${createHash("sha256")
      .update(readFileSync(at(version)))
      .digest("hex")}\n`;
  });
  writeFileSync(at("openssl-src/releases.txt"), `# 1.0.0 is a comment.\n${listed.join("")}`);
  writeFileSync(at("fetch.cjs"), FAKE_FETCH);
  for (const name of ["apt-get", "apt-cache"]) writeScript(at("bin", name), "exit 0");
  const env = {
    PATH: `${at("bin")}:${process.env.PATH}`,
    OPENSSL_BIO_CACHE: at("cache"),
    NODE_OPTIONS: `--require ${at("fetch.cjs")}`,
  };
  const command = (variables) => [
    at("openssl-src/obtain.sh"),
    [at("source")],
    { env: { ...env, ...variables }, encoding: "utf8", detached: true },
  ];
  const obtain = (variables?) => {
    const { status, stderr } = spawnSync(...command(variables));
    return {
      status,
      stderr,
      unpacked: existsSync(at("source")) ? readFileSync(at("source/VERSION.dat"), "utf8") : null,
    };
  };
  const offer = (version, content = version) => cpSync(at(content), at(`served/openssl-${version}.tar.gz`));
  return { at, command, obtain, offer };
}

const saying = (pattern) => expect.stringMatching(pattern);

test("a supplied tarball is checked, then cached for later runs", () => {
  const { at, obtain } = setUp();
  expect(obtain({ OPENSSL_TARBALL: at("fetch.cjs") })).toEqual({
    status: 1,
    stderr: saying(/SHA-256.*not that of OpenSSL 9.0.1/),
    unpacked: null,
  });
  expect(obtain({ OPENSSL_TARBALL: at("9.0.1") })).toMatchObject({ status: 0, unpacked: "9.0.1" });
  expect(obtain()).toEqual({ status: 0, stderr: "Unpacking OpenSSL 9.0.1\n", unpacked: "9.0.1" });
});

const WARNING = /\*{80}\nWARNING: building with OpenSSL 9\.0\.2 in place of 9\.0\.1/;

test("another listed release is taken, with a warning, only while the preferred one can't be had", () => {
  const { obtain, offer } = setUp();
  offer("9.0.2");
  expect(obtain()).toEqual({ status: 0, stderr: saying(WARNING), unpacked: "9.0.2" });
  offer("9.0.1");
  expect(obtain()).toEqual({ status: 0, stderr: expect.not.stringContaining("WARNING"), unpacked: "9.0.1" });
});

test("a supplied tarball of another listed release gets the warning too", () => {
  const { at, obtain } = setUp();
  expect(obtain({ OPENSSL_TARBALL: at("9.0.2") })).toEqual({ status: 0, stderr: saying(WARNING), unpacked: "9.0.2" });
});

test.each([
  ["9.0.1", 0, ""],
  ["9.0.2", 1, saying(/OpenSSL 9\.0\.2 in place of 9\.0\.1/)],
])("the release check on a build with %s ends with status %i", (version, status, stderr) => {
  const { at } = setUp();
  cpSync("scripts/release-check.mjs", at("scripts/release-check.mjs"));
  mkdirSync(at("dist/esm"), { recursive: true });
  writeFileSync(at("package.json"), '{ "type": "module" }');
  writeFileSync(at("dist/esm/time.js"), `export const OPENSSL_VERSION = "${version}";`);
  const result = spawnSync(process.execPath, [at("scripts/release-check.mjs")], { encoding: "utf8" });
  expect(result).toMatchObject({ status, stderr });
});

test("a download with the wrong hash is discarded, even if that hash is another listed release's", () => {
  const { obtain, offer } = setUp();
  offer("9.0.1", "9.0.2");
  expect(obtain()).toEqual({
    status: 1,
    stderr: saying(/discarded.*could not obtain OpenSSL 9\.0\.1/s),
    unpacked: null,
  });
});

test("a damaged cache is replaced", () => {
  const { at, obtain, offer } = setUp();
  offer("9.0.1");
  obtain();
  writeFileSync(at("cache/openssl-9.0.1.tar.gz"), "cut off");
  expect(obtain()).toEqual({ status: 0, stderr: saying(/damaged/), unpacked: "9.0.1" });
});

test("with no source to be had, the error says how to supply it", () => {
  expect(setUp().obtain()).toEqual({
    status: 1,
    stderr: saying(/OPENSSL_TARBALL=\/path\/to\/openssl-9\.0\.1/),
    unpacked: null,
  });
});

test("a killed download leaves nothing that passes for finished", async () => {
  const { at, command, obtain, offer } = setUp();
  offer("9.0.1");
  const child = spawn(...command({ STALL: "1" }));
  await once(child.stdout, "data");
  process.kill(-child.pid, "SIGKILL");
  await once(child, "exit");
  expect([existsSync(at("source")), existsSync(at("cache/openssl-9.0.1.tar.gz"))]).toEqual([false, false]);
  expect(obtain()).toMatchObject({ status: 0, unpacked: "9.0.1" });
});
