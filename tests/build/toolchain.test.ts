import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { scratchFolder, writeScript } from "./scratch.js";

/** Runs toolchain.sh with an emcc of that version on PATH, and an apt that offers the other, if they are given. */
function chooseWith(version?, offered?) {
  const at = scratchFolder();
  mkdirSync(at("bin"));
  for (const name of "bash dirname mkdir mktemp rm mv chmod sort head uname sed id".split(" ")) {
    symlinkSync(execFileSync("sh", ["-c", `command -v ${name}`], { encoding: "utf8" }).trim(), at("bin", name));
  }
  if (version) writeScript(at("bin/emcc"), `echo ${version}`);
  if (offered) {
    writeScript(at("bin/dpkg"), "exit 1");
    writeScript(at("bin/apt-get"), `echo "Inst emscripten (${offered} Ubuntu:22.04/jammy [all])"`);
  }
  const { stderr } = spawnSync("wasm/toolchain.sh", [at("emcc")], {
    env: { PATH: at("bin"), OPENSSL_BIO_CACHE: at("cache") },
    encoding: "utf8",
  });
  return existsSync(at("emcc")) ? execFileSync(at("emcc"), { encoding: "utf8" }).trim() : stderr;
}

test.each(["3.1.6", "3.1.69", "4.0.1-git"])("emcc %s on PATH is used", (version) =>
  expect(chooseWith(version)).toBe(version),
);
test.each([
  ["on PATH", "3.1.5", undefined],
  ["that apt has installed", "3.1.5", "3.1.5~dfsg-3ubuntu1"],
  ["that apt offers", undefined, "3.1.5~dfsg-3ubuntu1"],
])("an older one %s is refused before any download, and the advice is emsdk", (_, version, offered) =>
  expect(chooseWith(version, offered)).toMatch(
    /^error: Emscripten 3\.1\.5 is too old.*\n {2}git clone .*emsdk_env.sh\n$/,
  ),
);
test("with none, one command is given", () =>
  expect(chooseWith()).toMatch(/no emcc on PATH.*newer with:\n {2}.*install.*\n$/));
