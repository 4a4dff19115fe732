import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { EdgeRuntime } from "edge-runtime";
import { build } from "esbuild";
import { Miniflare } from "miniflare";
import { expect, onTestFinished, test } from "vitest";
import { expectConformance, inConsumer, run, tool } from "./support/consumer.js";

/** Bundles a Worker as `wrangler deploy` does, and starts the result in workerd. */
function deploy(config, name) {
  const out = inConsumer(`${name}-out`);
  run(tool("wrangler"), ["deploy", "--dry-run", "--config", config, "--outdir", out]);
  const file = (ending) =>
    resolve(
      out,
      readdirSync(out).find((each) => each.endsWith(ending)),
    );
  const worker = new Miniflare({
    modulesRoot: out,
    modules: [
      { type: "ESModule", path: file(".js") },
      { type: "CompiledWasm", path: file(".wasm") },
    ],
    compatibilityDate: /compatibility_date = "(.*)"/.exec(readFileSync(inConsumer(config), "utf8"))[1],
    host: "127.0.0.1",
    cf: false,
  });
  onTestFinished(() => worker.dispose());
  return (options?) => worker.dispatchFetch("http://localhost/", options);
}

test("workerd conforms, in one request after another", async () => {
  const request = deploy("wrangler.toml", "conformance");
  for (let i = 0; i < 2; i++) expectConformance(await (await request()).json());
});

test("the Worker example answers with the dates of a posted certificate", async () => {
  const request = deploy("examples/worker/wrangler.toml", "example");
  const post = async (body) => {
    const response = await request({ method: "POST", body });
    return [response.status, await response.json()];
  };
  expect(await post(readFileSync("tests/fixtures/root.pem"))).toEqual([
    200,
    [
      {
        subject: "CN=Example Root CA,O=Example Trust,C=CH",
        notBefore: "Jan  1 00:00:00 2020 GMT",
        notAfter: "Jan  1 00:00:00 2055 GMT",
      },
    ],
  ]);
  expect(await post("<html>")).toMatchObject([400, { code: "NO_CERTIFICATE" }]);
  expect((await request()).status).toBe(405);
});

/** Does what Vercel's build does: a `.wasm?module` import becomes a module compiled outside the sandbox. */
async function reportFromEdgeRuntime(conditions) {
  const bindings = {};
  const wasmModules = {
    name: "wasm-modules",
    setup(bundler) {
      bundler.onResolve({ filter: /\.wasm\?module$/ }, ({ path, resolveDir }) => ({
        path: resolve(resolveDir, path.replace("?module", "")),
        namespace: "wasm",
      }));
      bundler.onLoad({ filter: /./, namespace: "wasm" }, ({ path }) => {
        bindings.boundWasm = new WebAssembly.Module(readFileSync(path));
        return { contents: "export default boundWasm" };
      });
    },
  };
  const { outputFiles } = await build({
    entryPoints: [inConsumer("page.js")],
    bundle: true,
    write: false,
    conditions,
    plugins: [wasmModules],
  });
  const runtime = new EdgeRuntime({
    codeGeneration: { strings: false, wasm: false },
    extend: (context) => Object.assign(context, bindings),
  });
  runtime.evaluate(outputFiles[0].text);
  return JSON.parse(await runtime.evaluate("report().then(JSON.stringify)"));
}

test("Vercel's edge-runtime conforms", async () => expectConformance(await reportFromEdgeRuntime(["edge-light"])));

test("without the edge-light condition, that sandbox refuses and the error says what to do", async () => {
  expect((await reportFromEdgeRuntime([]))["printing into buffers"]).toMatch(/disallowed.*openssl-bio\.wasm to init/);
});
