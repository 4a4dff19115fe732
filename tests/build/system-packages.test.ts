import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { scratchFolder, writeScript } from "./scratch.js";

/** Runs the script on a pretended apt system that has none of the packages. */
function runOn(osRelease) {
  const at = scratchFolder();
  writeFileSync(at("os-release"), osRelease);
  writeFileSync(at("calls"), "");
  writeScript(at("bin/apt-get"), `echo "$@" >>${at("calls")}`);
  writeScript(at("bin/dpkg-query"), "exit 1");
  writeScript(at("bin/id"), "echo 0");
  const env = { PATH: `${at("bin")}:${process.env.PATH}` };
  const output = execFileSync("scripts/system-packages.sh", [at("os-release")], { env, encoding: "utf8" });
  return { output, calls: readFileSync(at("calls"), "utf8") };
}

test("on Debian, the missing packages are installed", () => {
  expect(runOn("ID=debian\n").calls).toMatch(/update\n.*install .*firefox-esr/);
});

test("on Ubuntu they are only named", () => {
  expect(runOn("ID=ubuntu\nID_LIKE=debian\n")).toEqual({ output: expect.stringMatching(/need.*chromium/s), calls: "" });
});
