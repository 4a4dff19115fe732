import { build } from "vite";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import webpack from "webpack";
import { BROWSERS, serve } from "./support/browser.js";
import { consumer, expectConformance, inConsumer } from "./support/consumer.js";

const site = await serve(consumer);
afterAll(site.close);

beforeAll(async () => {
  const warnings = [];
  const rollupOptions = { input: inConsumer("vite.html"), onwarn: (warning) => warnings.push(warning) };
  await build({
    root: consumer,
    base: "./",
    configFile: false,
    logLevel: "silent",
    build: { outDir: "vite-out", rollupOptions },
  });
  const stats = await new Promise((resolve, reject) => {
    const options = {
      mode: "production",
      context: consumer,
      entry: "./page.js",
      // This page holds every entry point and the whole suite. tests/package/quality.test.ts watches the sizes of real apps.
      performance: false,
      output: { path: inConsumer("webpack-out") },
    };
    webpack(options, (error, result) => (error ? reject(error) : resolve(result.toJson())));
  });
  expect([...warnings, ...stats.errors, ...stats.warnings]).toEqual([]);
});

describe.each(Object.keys(BROWSERS))("%s", (name) => {
  let browser = null;
  beforeAll(async () => {
    browser = await BROWSERS[name]();
  });
  afterAll(() => browser?.close());

  async function evaluate(path, call) {
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    await page.goto(`${site.origin}/${path}`);
    return page.evaluate(call);
  }

  test.each([
    ["a page built by Vite", "vite-out/vite.html", "report()"],
    ["a Web Worker built by Vite", "vite-out/vite.html", "reportFromWorker()"],
    ["a page built by webpack", "webpack.html", "report()"],
    ["a plain module script", "plain.html", "report()"],
    ["init first", "plain.html", "reportAfterInit()"],
    [
      "a policy that allows only wasm",
      "plain.html?csp=default-src 'none'; script-src 'self' 'wasm-unsafe-eval'",
      "report()",
    ],
  ])("conforms with %s", async (_, path, call) => expectConformance(await evaluate(path, call)));

  test("a policy that forbids wasm is named", async () => {
    const report = await evaluate("plain.html?csp=script-src 'self'", "report()");
    for (const outcome of Object.values(report))
      expect(outcome).toMatch(/^BioError: .*add 'wasm-unsafe-eval' to script-src/s);
  });
});
