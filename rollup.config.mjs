// Bundles what tsc has left in build/js. The Makefile renames the result to dist/ once it is whole.
import { readFileSync } from "node:fs";
import { basename, relative, resolve, sep } from "node:path";
import { dts } from "rollup-plugin-dts";
import { importedWasm } from "./scripts/imported-wasm.mjs";

const OUT = "build/dist";
const { version } = JSON.parse(readFileSync("package.json", "utf8"));
const SMALL_ENTRY_POINTS = ["time", "x509", "certificates"];
const ENTRY_POINTS = ["index", ...SMALL_ENTRY_POINTS, "details", "pkcs12"];

/**
 * The chunk of each folder of ts/, and of each generated file. A wasm module shares a file with its wrapper,
 * so that a bundler which can only drop whole files still drops those that an app doesn't use.
 */
const CHUNKS = {
  runtime: "time",
  time: "time",
  "abi.js": "time",
  "release.js": "time",
  "time-wasm.js": "time",
  // The details module has the reader too, so its users need only the wrapper.
  x509: "reader",
  "x509/module.js": "x509",
  "x509/parse.js": "x509",
  "certificates-wasm.js": "x509",
  details: "inspect",
  "details-wasm.js": "inspect",
  "algorithms.js": "inspect",
  verify: "verify",
  der: "der",
  "der/pfx.js": "pfx",
  search: "search",
  pem: "pem",
  "pem-wasm.js": "pem",
  bio: "bio",
  "bio-wasm.js": "bio",
};

function chunkOf(id) {
  const [folder, file] = relative("build/js", id).split(sep);
  return CHUNKS[`${folder}/${file}`] ?? CHUNKS[folder === "generated" ? file : folder];
}

/** On each file that holds or imports OpenSSL's code. A bundler names every file that has the comment. */
function banner({ moduleIds }) {
  const notice = "/*! openssl-bio, Apache-2.0. Contains OpenSSL, (c) The OpenSSL Project Authors. See NOTICE. */";
  return moduleIds.some((id) => id.endsWith("-wasm.js")) ? notice : "";
}

function build(input, output, plugins) {
  return {
    input,
    plugins,
    treeshake: { moduleSideEffects: false },
    makeAbsoluteExternalsRelative: false,
    output: { banner, generatedCode: "es2015", ...output },
  };
}

/** Every entry point, over shared chunks. */
function inChunks(folder, format, plugins = []) {
  const ending = format === "cjs" ? "cjs" : "js";
  const output = {
    dir: `${OUT}/${folder}`,
    format,
    entryFileNames: `[name].${ending}`,
    chunkFileNames: `chunk-[name].${ending}`,
    manualChunks: chunkOf,
    minifyInternalExports: false,
    hoistTransitiveImports: false,
  };
  return build(
    ENTRY_POINTS.map((name) => `build/js/${name}.js`),
    output,
    plugins,
  );
}

/** What `require` finds where it is not sent straight to the ES module. */
function required(name) {
  const code = `// Yarn PnP can require an ES module, but doesn't say so by the module-sync condition.
// It can't do so within its zip files, hence preferUnplugged in package.json.
let imported;
try {
  if (globalThis.process?.versions?.pnp) imported = module.require("./esm/${name}.js");
} catch {}
if (imported !== undefined) module.exports = imported;
else module.exports = require("./cjs/${name}.cjs");`;
  return {
    input: name,
    plugins: [{ name: "required", resolveId: (id) => id, load: () => code }],
    treeshake: false,
    output: { file: `${OUT}/${name}.cjs`, format: "cjs" },
  };
}

/** Each edge runtime asks for a .wasm file in its own way. */
function edgeBuild(name, query) {
  return inChunks(name, "es", [importedWasm((part) => `../wasm/${part}.wasm${query}`)]);
}

/** The root's file declares everything, and the small entry points pick from it. */
function types(ending, root) {
  const declare = (name, external) => ({
    input: `build/js/${name}.d.ts`,
    external,
    plugins: [dts()],
    output: { file: `${OUT}/${name}${ending}`, banner: '/// <reference lib="esnext.disposable" />', paths: () => root },
  });
  // `export * from "./time.js"` is followed, since only that file has the names.
  const isInRoot = (id, importer, isResolved) => importer !== undefined && !isResolved && id !== "./time.js";
  const isOfRoot = (id) => id.endsWith("/x509/fields.js") || id.endsWith("/time/asn1-time.js");
  return [
    declare("index"),
    declare("pkcs12"),
    declare("details", isOfRoot),
    ...SMALL_ENTRY_POINTS.map((name) => declare(name, isInRoot)),
  ];
}

/** The command uses the published entry points, as any other program does. */
const command = {
  input: "build/js/cli/main.js",
  external: [/^node:/, ...ENTRY_POINTS.map((name) => resolve(`build/js/${name}.js`))],
  output: {
    file: `${OUT}/cli.js`,
    paths: (id) => (id.startsWith("node:") ? id : `./esm/${basename(id)}`),
    banner: "#!/usr/bin/env node",
    intro: `const PACKAGE_VERSION = "${version}";`,
  },
};

export default [
  inChunks("esm", "es"),
  inChunks("cjs", "cjs"),
  ...ENTRY_POINTS.map(required),
  edgeBuild("workerd", ""),
  edgeBuild("edge-light", "?module"),
  ...types(".d.ts", "./index.js"),
  ...types(".d.cts", "./index.cjs"),
  command,
];
