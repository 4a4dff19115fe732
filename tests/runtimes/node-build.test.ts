// dist/node/ loads some of its files late, and shares its classes through a registry. Neither may show.
import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { consumer, expectConformance, inConsumer, run, tool } from "./support/consumer.js";

const PACKAGE = "node_modules/openssl-bio";
const EXPIRY = "Feb  3 00:55:52 2028 GMT";
const PRELUDE = `import pem from "./chain.js";
import { renameSync } from "node:fs";
const codeOf = (action) => { try { return String(action()); } catch (error) { return error.code; } };
const print = (...values) => console.log(JSON.stringify(values));`;
const AS_OLD_NODE = [
  ...(process.features.require_module ? ["--no-experimental-require-module"] : []),
  "--import=data:text/javascript,delete process.getBuiltinModule",
];

/** A project with only these of the consumer's files. */
function projectWith(files) {
  const project = realpathSync(mkdtempSync(join(tmpdir(), "openssl-bio-node-")));
  onTestFinished(() => rmSync(project, { recursive: true }));
  for (const file of files) cpSync(inConsumer(file), join(project, file), { recursive: true });
  return project;
}

describe.each([
  ["Node", process.execPath, []],
  ["the newest Node", tool("node"), []],
  ["a Node with no way to require from an ES module", process.execPath, AS_OLD_NODE],
])("%s", (_, node, flags) => {
  const printed = (program) => JSON.parse(run(node, [...flags, "--input-type=module"], `${PRELUDE}${program}`));

  test.each(["time", "certificates"])("conforms when openssl-bio/%s comes first", (entry) => {
    const [report, isShared] = printed(`
      const first = await import("openssl-bio/${entry}");
      const root = await import("openssl-bio");
      const [{ notAfter }] = root.readCertificates(pem);
      const isShared = notAfter instanceof first.Asn1Time && Object.keys(first).every((name) => first[name] === root[name]);
      print(await (await import("./report.js")).report(), isShared);`);
    expectConformance(report);
    expect(isShared).toBe(true);
  });

  test("reads a plain certificate in one page of memory, and starts the search for any other", () => {
    expect(
      printed(`import { memoryUsage, readCertificates } from "openssl-bio/certificates";
        const read = (input) => [String(readCertificates(input)[0].notAfter), memoryUsage().heapBytes / 1024];
        print(read(pem), read(JSON.stringify(pem)), read(pem), memoryUsage().usedBytes);`),
    ).toEqual([[EXPIRY, 64], [EXPIRY, 320], [EXPIRY, 320], 0]);
  });

  test("works with no Buffer", () => {
    expect(
      printed(`delete globalThis.Buffer;
        const { readCertificates } = await import("openssl-bio/certificates");
        print(...[pem, btoa(pem)].map((input) => String(readCertificates(input)[0].notAfter)));`),
    ).toEqual([EXPIRY, EXPIRY]);
  });

  test.each([
    ["nothing", ""],
    ["the wasm file", `readFileSync("${PACKAGE}/dist/openssl-bio.wasm")`],
  ])("compiles nothing after init with %s", (_, source) => {
    expect(
      printed(`import { readFileSync } from "node:fs";
        import { init, readCertificates } from "openssl-bio/certificates";
        await init(${source});
        WebAssembly.Module = WebAssembly.Instance = undefined;
        print(...[pem, btoa(pem)].map((input) => String(readCertificates(input)[0].notAfter)));`),
    ).toEqual([EXPIRY, EXPIRY]);
  });
});

// Only a Node that can require ES modules loads files late, and the one that runs the tests may be older.
describe("a file that is loaded late", () => {
  const printedIn = (project, program) =>
    JSON.parse(run(tool("node"), ["--input-type=module"], `${PRELUDE}${program}`, project));
  const uses = `
    const { formatTime, init, readCertificates } = await import("openssl-bio/certificates");
    const uses = () => [pem, btoa(pem)].map((input) => codeOf(() => readCertificates(input)[0].notAfter))
      .concat(codeOf(() => formatTime("bad")));
    const move = (from, to) => ["search", "time-extras"].forEach((name) =>
      renameSync("${PACKAGE}/dist/node/" + name + from, "${PACKAGE}/dist/node/" + name + to));`;
  const WORKING = [EXPIRY, EXPIRY, "BAD_TIME"];
  const REFUSED = [EXPIRY, "INIT_FAILED", "INIT_FAILED"];

  test("is INIT_FAILED while it is missing", () => {
    const program = `${uses} move(".cjs", ".gone"); const missing = uses(); move(".gone", ".cjs"); print(missing, uses());`;
    expect(printedIn(projectWith([PACKAGE, "chain.js", "package.json"]), program)).toEqual([REFUSED, WORKING]);
  });

  test("is not needed again after init", () => {
    const program = `${uses} await init(); move(".cjs", ".gone"); print(uses());`;
    expect(printedIn(projectWith([PACKAGE, "chain.js", "package.json"]), program)).toEqual([WORKING]);
  });

  test("is refused if it is of another version", () => {
    const project = projectWith([PACKAGE, "chain.js", "package.json"]);
    for (const name of ["search", "time-extras"]) {
      const file = join(project, PACKAGE, `dist/node/${name}.cjs`);
      writeFileSync(file, readFileSync(file, "utf8").replace('build !== "', 'build !== "0'));
    }
    expect(printedIn(project, `${uses} print(uses());`)).toEqual([REFUSED]);
  });

  test("needs no change to the global object", () => {
    expect(printedIn(consumer, `Object.preventExtensions(globalThis); ${uses} print(uses());`)).toEqual([WORKING]);
  });

  test.each([
    ["import", "node"],
    ["import", "node module-sync"],
    ["require", "node"],
    ["require", "node module-sync"],
  ])("is deployed by a file tracer, for %s under the conditions %s", async (how, conditions) => {
    const { nodeFileTrace } = createRequire(import.meta.url)("./node_modules/next/dist/compiled/@vercel/nft");
    const entry = `traced.${how === "import" ? "mjs" : "cjs"}`;
    writeFileSync(
      inConsumer(entry),
      `Promise.all([${how}("openssl-bio"), import("./conformance.js"), import("./chain.js")])
        .then(async ([library, { conform }, chain]) => console.log(JSON.stringify(await conform(library, chain.default))));`,
    );
    const { fileList } = await nodeFileTrace([inConsumer(entry)], {
      base: consumer,
      conditions: conditions.split(" "),
    });
    expectConformance(JSON.parse(run(tool("node"), [entry], "", projectWith(fileList))));
  });

  test.each([
    ["esm", "mjs"],
    ["cjs", "cjs"],
  ])("is bundled by esbuild, as %s, even without the module condition", (format, ending) => {
    const program = 'import { report } from "./report.js"; report().then((all) => console.log(JSON.stringify(all)));';
    const flags = ["--bundle", "--platform=node", "--conditions=development", `--format=${format}`];
    const bundle = run(tool("esbuild"), [...flags, "--log-level=warning"], program);
    const project = projectWith([]);
    writeFileSync(join(project, `app.${ending}`), bundle);
    expect(bundle).toContain("dist/node/search.cjs");
    expectConformance(JSON.parse(run(process.execPath, [`app.${ending}`], "", project)));
  });
});
