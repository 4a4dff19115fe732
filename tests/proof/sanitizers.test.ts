import { execFileSync, spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { expect, test } from "vitest";

test.each([
  ["reader", 200_000],
  ["details", 100_000],
  ["time", 200_000],
  ["bio", 10_000],
  ["base64", 30_000],
])("the %s fuzzer makes %d runs under AddressSanitizer and UBSan", (fuzzer, runs) => {
  const program = `build/proof/fuzz-${fuzzer}`;
  const corpus = `${program}.short-corpus`;
  rmSync(corpus, { recursive: true, force: true });
  execFileSync(process.execPath, ["tests/proof/fuzz/seed.mjs", fuzzer, corpus]);
  const options = [
    "-seed=1",
    `-runs=${runs}`,
    "-timeout=20",
    "-verbosity=0",
    "-print_final_stats=1",
    `-artifact_prefix=${program}.`,
  ];
  const { status, stderr } = spawnSync(program, [...options, corpus], { encoding: "utf8" });
  expect(status, stderr).toBe(0);
  expect(stderr).toContain(`number_of_executed_units: ${runs}`);
});
