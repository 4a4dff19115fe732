import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { expectConformance, run, tool } from "./support/consumer.js";

const chain = readFileSync("examples/chain.pem");
const CLI = "node_modules/openssl-bio/dist/cli.js";

describe.each([
  ["Node", process.execPath, []],
  ["Deno, with no permissions", tool("deno"), ["run", "--no-prompt"]],
  ["Bun", tool("bun"), ["--no-install"]],
])("%s", (_, command, flags) => {
  test("conforms", () => expectConformance(JSON.parse(run(command, [...flags, "print-report.js"]))));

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
])("the command reads a file under %s", (_, command, args) => {
  expect(run(command, [...args, "dates", "examples/chain.pem"])).toContain("notAfter=Feb  3 00:55:52 2028 GMT\n");
});

test.each([
  ["Node", process.execPath, [], process.features.require_module ? "works" : "TypeError"],
  [
    "a Node that can't require ES modules",
    process.execPath,
    process.features.require_module ? ["--no-experimental-require-module"] : [],
    "TypeError",
  ],
  ["Bun", tool("bun"), ["--no-install"], "works"],
])("require and import share a process in %s", (_, command, flags, mixing) => {
  const { report, ...rest } = JSON.parse(run(command, [...flags, "required.cjs"]));
  expectConformance(report);
  expect(rest).toEqual({ time: "Feb  3 00:55:52 2015 GMT", line: "kept", errorIsShared: true, mixing });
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
