// Bundles what tsc has left in build/js. The Makefile renames the result to dist/ once it is whole.
import { readFileSync } from "node:fs";
import { dts } from "rollup-plugin-dts";
import {
  importedWasm,
  linkedToReader,
  linkedToTime,
  partsOfIndex,
  plainText,
  wasmAt,
} from "./scripts/rollup-plugins.mjs";

const OUT = "build/dist";
const { version } = JSON.parse(readFileSync("package.json", "utf8"));
const SMALL_ENTRY_POINTS = ["time", "x509", "certificates"];
const banner = "/*! openssl-bio, Apache-2.0. Contains OpenSSL, (c) The OpenSSL Project Authors. See NOTICE. */";

function bundle(name, file, plugins = []) {
  const format = file.endsWith(".cjs") ? "cjs" : "es";
  return {
    input: `build/js/${name}.js`,
    plugins: [...plugins, plainText()],
    treeshake: { moduleSideEffects: false },
    makeAbsoluteExternalsRelative: false,
    output: { file: `${OUT}/${file}`, format, banner, generatedCode: "es2015" },
  };
}

/** One file a wasm module, and an index that only names them: so a bundler can drop whole files. */
function inParts(folder, ending, plugins = []) {
  return [
    bundle("time", `${folder}time${ending}`, [wasmAt("top"), ...plugins]),
    bundle("reader", `${folder}reader${ending}`, [linkedToTime(ending, true), wasmAt("bottom"), ...plugins]),
    ...["x509", "certificates"].map((name) =>
      bundle(name, `${folder}${name}${ending}`, [linkedToTime(ending, true), linkedToReader(ending)]),
    ),
    bundle("pkcs12", `${folder}pkcs12${ending}`, [linkedToTime(ending, true), ...plugins]),
    bundle("bio", `${folder}bio${ending}`, [linkedToTime(ending), ...plugins]),
    bundle("index", `${folder}index${ending}`, [partsOfIndex(ending)]),
  ];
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
function edgeBuilds(name, query) {
  return [
    ...inParts(`${name}/`, ".js", [importedWasm((part) => `../wasm/${part}.wasm${query}`)]),
    bundle("index", `${name}.js`, [importedWasm(() => `./openssl-bio.wasm${query}`)]),
  ];
}

/** The root's file declares everything, and the other entry points pick from it. */
function types(ending, root) {
  const fromRoot = {
    name: "from-root",
    resolveId: (id, importer) => (importer && id !== "./time.js" ? { id: root, external: true } : null),
  };
  const declare = (name, plugins) => ({
    input: `build/js/${name}.d.ts`,
    plugins: [...plugins, dts()],
    output: { file: `${OUT}/${name}${ending}`, banner: '/// <reference lib="esnext.disposable" />' },
  });
  return [declare("index", []), declare("pkcs12", []), ...SMALL_ENTRY_POINTS.map((name) => declare(name, [fromRoot]))];
}

const command = {
  input: "build/js/cli/main.js",
  external: [/^node:/],
  plugins: [
    {
      name: "library",
      resolveId: (id) =>
        /^(\.\.\/)+(certificates|pkcs12)\.js$/.test(id) ? { id: id.replace(/^[./]+/, "./esm/"), external: true } : null,
    },
  ],
  output: { file: `${OUT}/cli.js`, banner: "#!/usr/bin/env node", intro: `const PACKAGE_VERSION = "${version}";` },
};

export default [
  bundle("index", "index.js"),
  ...inParts("esm/", ".js"),
  ...inParts("cjs/", ".cjs"),
  ...["index", ...SMALL_ENTRY_POINTS, "pkcs12"].map(required),
  ...edgeBuilds("workerd", ""),
  ...edgeBuilds("edge-light", "?module"),
  ...types(".d.ts", "./index.js"),
  ...types(".d.cts", "./index.cjs"),
  command,
];
