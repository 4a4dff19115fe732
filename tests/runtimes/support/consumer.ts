import { spawn, spawnSync } from "node:child_process";
import { on } from "node:events";
import { join, resolve } from "node:path";
import { expect, inject, onTestFinished } from "vitest";
import { CHECKS } from "../app/conformance.js";

export const consumer = inject("consumer");
export const inConsumer = (...parts) => join(consumer, ...parts);
export const tool = (name) => resolve("tests/runtimes/node_modules/.bin", name);

/** The name, command and flags of each runtime that runs a file. */
export const SERVER_RUNTIMES = [
  ["Node", process.execPath, []],
  ["the newest Node", tool("node"), []],
  ["Deno, with no permissions", tool("deno"), ["run", "--no-prompt"]],
  ["Bun", tool("bun"), ["--no-install"]],
];

const env = {
  ...process.env,
  NO_COLOR: "1",
  DO_NOT_TRACK: "1",
  NEXT_TELEMETRY_DISABLED: "1",
  YARN_ENABLE_TELEMETRY: "0",
  YARN_ENABLE_NETWORK: "0",
  YARN_ENABLE_IMMUTABLE_INSTALLS: "0",
  YARN_GLOBAL_FOLDER: inConsumer("yarn-home"),
  DENO_NO_UPDATE_CHECK: "1",
  WRANGLER_SEND_METRICS: "false",
  WRANGLER_HIDE_BANNER: "true",
  WRANGLER_LOG_PATH: inConsumer("wrangler.log"),
};

/** Runs a command in the consumer's project, or in `cwd`. It must succeed. Returns its output. */
export function run(command, args, input?, cwd = consumer) {
  const { error, status, stdout, stderr } = spawnSync(command, args, {
    cwd,
    env,
    input,
    encoding: "utf8",
    timeout: 100_000,
  });
  expect(error).toBeUndefined();
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

/** Starts a server for the length of a test. Returns the loopback address that it prints. */
export async function startServer(command, args, variables) {
  const server = spawn(command, args, { env: { ...env, ...variables }, stdio: ["ignore", "pipe", "inherit"] });
  onTestFinished(() => void server.kill());
  for await (const [text] of on(server.stdout, "data", { close: ["end"] })) {
    const address = /http:\/\/127\.0\.0\.1:\d+/.exec(text);
    if (address !== null) return address[0];
  }
  throw new Error(`${command} ended without an address`);
}

export function expectConformance(report, ...leftOut) {
  const names = Object.keys(CHECKS).filter((name) => !leftOut.includes(name));
  expect(report).toEqual(Object.fromEntries(names.map((name) => [name, "passed"])));
}
