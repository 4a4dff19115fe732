import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe, expect, inject, test } from "vitest";
import { folderWith } from "../support/command.js";
import { fixture, toDer } from "../support/der.js";
import { lockedStore } from "../support/pkcs12.js";
import { expectConformance, inConsumer, run, SERVER_RUNTIMES, tool } from "./support/consumer.js";

const chain = readFileSync("examples/chain.pem");
const CLI = "node_modules/openssl-bio/dist/cli.js";

describe.each(SERVER_RUNTIMES)("%s", (_, command, flags) => {
  test("conforms", () => expectConformance(JSON.parse(run(command, [...flags, "print-report.js"]))));

  test("has one copy of each name, whichever entry point it comes from", () => {
    expect(run(command, [...flags, "entry-points.js"])).toBe("7 8 12\n");
  });

  test("runs the command", () => {
    expect(run(command, [...flags, CLI, "time", "150203005552Z"])).toBe("Feb  3 00:55:52 2015 GMT\n");
    expect(JSON.parse(run(command, [...flags, CLI, "dates", "--json"], chain))[1].notAfter).toBe(
      "Jan  1 00:00:00 2055 GMT",
    );
  });
});

test.each([
  ["npx", "npx", ["--offline", "openssl-bio"]],
  ["Deno", tool("deno"), ["run", "--allow-read", CLI]],
  ["Bun", tool("bun"), ["--bun", "run", "openssl-bio"]],
])("the command reads a folder, and a store in it, under %s", (_, command, args) => {
  const { cwd } = folderWith({
    "in/é.p12": lockedStore([toDer(fixture("leaf.pem"))], "pw"),
    "old.pem": "MII",
    list: "pw",
  });
  const output = run(command, [...args, "dates", cwd, "--exclude", "old.*", "--password-file", join(cwd, "list")]);
  expect(output).toMatch(/^file=.*in.é\.p12\n.*^notAfter=Feb {2}3 00:55:52 2028 GMT$/ms);
});

test.each([
  ["Node", process.execPath, [], process.features.require_module ? "works" : "TypeError"],
  [
    "a Node that can't require ES modules",
    process.execPath,
    process.features.require_module ? ["--no-experimental-require-module"] : [],
    "TypeError",
  ],
  ["the newest Node", tool("node"), [], "works"],
  ["Bun", tool("bun"), ["--no-install"], "works"],
])("require and import share a process in %s", (_, command, flags, mixing) => {
  const { report, ...rest } = JSON.parse(run(command, [...flags, "required.cjs"]));
  expectConformance(report);
  expect(rest).toEqual({
    time: "Feb  3 00:55:52 2015 GMT",
    line: "kept",
    errorIsShared: true,
    hasOneTimeClass: true,
    mixing,
  });
});

test("require and import share a process under Yarn PnP", () => {
  const project = inConsumer("yarn");
  for (const file of ["required.cjs", "conformance.js", "chain.js"]) cpSync(inConsumer(file), join(project, file));
  writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }');
  writeFileSync(join(project, "yarn.lock"), "");
  run(tool("yarn"), ["add", `openssl-bio@file:${inject("tarball")}`], "", project);
  const { report, mixing } = JSON.parse(run(tool("yarn"), ["node", "required.cjs"], "", project));
  expectConformance(report);
  expect(mixing).toBe(process.features.require_module ? "works" : "TypeError");
});

test("Jest with jsdom needs no set-up", () => {
  const config = {
    rootDir: inConsumer(),
    testRegex: "jsdom.cjs$",
    testEnvironment: resolve("tests/runtimes/node_modules/jest-environment-jsdom"),
  };
  writeFileSync(inConsumer("conformance.cjs"), run(tool("esbuild"), ["conformance.js", "--format=cjs"]));
  expect(JSON.parse(run(tool("jest"), ["--json", "--config", JSON.stringify(config)]))).toMatchObject({
    numPassedTests: 1,
    success: true,
  });
});

test("the Deno example", () => {
  expect(run(tool("deno"), ["run", "--no-prompt", "examples/deno.ts"], chain)).toBe(
    "expires Feb  3 00:55:52 2028 GMT\nexpires Jan  1 00:00:00 2055 GMT\n",
  );
});

test("the Bun example", () => {
  expect(run(tool("bun"), ["--no-install", "examples/bun.ts", "examples/chain.pem"])).toContain(
    `2055 GMT, in base64 ${btoa("Jan  1 00:00:00 2055 GMT")}\n`,
  );
});
