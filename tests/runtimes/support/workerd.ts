import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { Miniflare } from "miniflare";
import { onTestFinished } from "vitest";
import { inConsumer, run, tool } from "./consumer.js";

export function start(modulesRoot, modules, compatibilityDate) {
  const worker = new Miniflare({ modulesRoot, modules, compatibilityDate, host: "127.0.0.1", cf: false });
  onTestFinished(() => worker.dispose());
  return (options?) => worker.dispatchFetch("http://localhost/", options);
}

/** Bundles a Worker as `wrangler deploy` does, and starts the result in workerd. */
export function deploy(config, name) {
  const out = inConsumer(`${name}-out`);
  run(tool("wrangler"), ["deploy", "--dry-run", "--config", config, "--outdir", out]);
  const modulesOf = (type, ending) =>
    readdirSync(out)
      .filter((file) => file.endsWith(ending))
      .map((file) => ({ type, path: resolve(out, file) }));
  const date = /compatibility_date = "(.*)"/.exec(readFileSync(inConsumer(config), "utf8"))[1];
  return start(
    out,
    [...modulesOf("ESModule", ".js"), ...modulesOf("CompiledWasm", ".wasm"), ...modulesOf("Text", ".txt")],
    date,
  );
}

/** `deploy` for a Worker's source, with the example's settings. */
export function deployProgram(name, source) {
  const settings = readFileSync("examples/worker/wrangler.toml", "utf8").replace("index.js", `${name}.js`);
  writeFileSync(inConsumer(`${name}.js`), source);
  writeFileSync(inConsumer(`${name}.toml`), settings);
  return deploy(`${name}.toml`, name);
}
