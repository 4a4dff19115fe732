import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { toDer } from "../support/der.js";
import { consumer, expectConformance, inConsumer, run, startServer, tool } from "./support/consumer.js";
import { deploy, start } from "./support/workerd.js";

test("workerd conforms, in one request after another", async () => {
  const request = deploy("wrangler.toml", "conformance");
  for (let i = 0; i < 2; i++) expectConformance(await (await request()).json());
});

test("the Worker example answers with the dates of a posted or a client certificate", async () => {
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
  expect(await post("x".repeat(2 ** 20 + 1))).toMatchObject([413, { code: "INPUT_TOO_LARGE" }]);
  expect((await request()).status).toBe(405);
  const certRFC9440 = `:${toDer(readFileSync("tests/fixtures/leaf.pem")).toString("base64")}:`;
  const connect = (changes) =>
    request({ cf: { tlsClientAuth: { certVerified: "SUCCESS", certRevoked: "0", certRFC9440, ...changes } } });
  expect(await (await connect()).json()).toMatchObject([{ notAfter: "Feb  3 00:55:52 2028 GMT" }]);
  const strangers = [
    connect({ certVerified: "FAILED:self signed certificate" }),
    connect({ certRevoked: "1" }),
    request({ headers: { "client-cert": certRFC9440 } }),
  ];
  expect((await Promise.all(strangers)).map(({ status }) => status)).toEqual([405, 405, 405]);
});

test("the Worker example refuses a declared length without touching the body", () => {
  const program = `import worker from "./examples/worker/index.js";
    const request = { method: "POST", headers: new Headers({ "content-length": "2000000" }), get body() { throw new Error("read"); } };
    console.log(String((await worker.fetch(request)).status));`;
  expect(run(process.execPath, ["--input-type=module", "-e", program])).toBe("413\n");
});

test.each([
  ["time", "formatTime(new Date(0))", "Jan  1 00:00:00 1970 GMT", ["time"]],
  ["details", "inspectCertificate(chain).publicKey.algorithm", "rsaEncryption", ["details", "time"]],
])("a Worker that imports openssl-bio/%s carries only its wasm", async (entry, call, answer, modules) => {
  writeFileSync(
    inConsumer(`${entry}.js`),
    `import { ${call.split("(")[0]} } from "openssl-bio/${entry}"; import chain from "./chain.js";
    export default { fetch: () => new Response(${call}) };`,
  );
  writeFileSync(
    inConsumer(`${entry}.toml`),
    readFileSync(inConsumer("wrangler.toml"), "utf8").replace("workerd.js", `${entry}.js`),
  );
  expect(await (await deploy(`${entry}.toml`, entry)()).text()).toBe(answer);
  const carried = readdirSync(inConsumer(`${entry}-out`)).flatMap((file) => /(\w+)\.wasm$/.exec(file)?.[1] ?? []);
  expect(carried.sort()).toEqual(modules);
});

async function reportFromBundle(entry) {
  const { outputFiles } = await build({
    stdin: { contents: entry, resolveDir: consumer },
    bundle: true,
    format: "esm",
    write: false,
  });
  const dist = inConsumer("node_modules/openssl-bio/dist");
  const script = { type: "ESModule", path: resolve(dist, "worker.js"), contents: outputFiles[0].text };
  const request = start(dist, [script], "2026-04-01");
  return (await request()).json();
}

// Nitro's loader would start a module that has no imports, and hand over its exports in place of the module.
test.each(["", "/time", "/x509", "/certificates", "/details", "/pkcs12"])(
  "Nitro's edge presets get openssl-bio%s with ?module imports",
  (entry) => {
    const options = ["--bundle", "--format=esm", "--conditions=workerd,unwasm", "--external:*?module"];
    expect(run(tool("esbuild"), options, `export * from "openssl-bio${entry}";`)).toContain('time.wasm?module"');
  },
);

test("where a bundler has put the default build into a Worker, the error says so", async () => {
  const report = await reportFromBundle('export { default } from "./workerd.js";');
  expect(report["printing into buffers"]).toMatch(/disallowed.*export condition.*serverExternalPackages/);
  expect(report["printing into buffers"]).not.toContain("Content-Security-Policy");
});

test("a production build of Next.js conforms, in an edge route and in a Node one", async () => {
  // Turbopack follows no link out of its root, so Next.js is copied in.
  const project = inConsumer("next");
  const packages = [
    "next",
    "@next",
    "@swc",
    "react",
    "react-dom",
    "scheduler",
    "styled-jsx",
    "client-only",
    "caniuse-lite",
    "baseline-browser-mapping",
    "postcss",
    "nanoid",
    "picocolors",
    "source-map-js",
  ];
  for (const name of packages)
    cpSync(`tests/runtimes/node_modules/${name}`, inConsumer("node_modules", name), { recursive: true });
  const next = inConsumer("node_modules/next/dist/bin/next");
  run(process.execPath, [next, "build"], "", project);
  const origin = await startServer(
    process.execPath,
    [next, "start", project, "--hostname", "127.0.0.1", "--port", "0"],
    {},
  );
  for (const [route, runtime] of [
    ["edge", "string"],
    ["node", "undefined"],
  ]) {
    const { edgeRuntime, report } = await (await fetch(`${origin}/${route}`)).json();
    expect(edgeRuntime).toBe(runtime);
    expectConformance(report);
  }
});
