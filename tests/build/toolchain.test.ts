import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { scratchFolder, writeScript } from "./scratch.js";

/** Runs toolchain.sh on a machine with no apt, and with an emcc of that version if one is given. */
function chooseWith(version?) {
  const at = scratchFolder();
  mkdirSync(at("bin"));
  for (const name of "bash dirname mkdir mktemp rm mv chmod sort head uname".split(" ")) {
    symlinkSync(execFileSync("sh", ["-c", `command -v ${name}`], { encoding: "utf8" }).trim(), at("bin", name));
  }
  if (version) writeScript(at("bin/emcc"), `echo ${version}`);
  const { stderr } = spawnSync("wasm/toolchain.sh", [at("emcc")], {
    env: { PATH: at("bin"), OPENSSL_BIO_CACHE: at("cache") },
    encoding: "utf8",
  });
  return existsSync(at("emcc")) ? execFileSync(at("emcc"), { encoding: "utf8" }).trim() : stderr;
}

test.each(["3.1.6", "3.1.69", "4.0.1-git"])("emcc %s on PATH is used", (version) =>
  expect(chooseWith(version)).toBe(version),
);
test("an older one is refused", () => expect(chooseWith("3.1.5")).toMatch(/3\.1\.5 is too old/));
test("with none, one command is given", () =>
  expect(chooseWith()).toMatch(/no emcc on PATH.*newer with:\n {2}.*install.*\n$/));
