// Bundles what tsc has left in build/js. The Makefile renames the result to dist/ once it is whole.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { dts } from "rollup-plugin-dts";
import { minify } from "terser";

const OUT = "build/dist";
const input = "build/js/index.js";
const { version } = JSON.parse(readFileSync("package.json", "utf8"));
const banner = "/*! openssl-bio, Apache-2.0. Contains OpenSSL, (c) The OpenSSL Project Authors. See NOTICE. */";

/** Less text to parse is a faster import. Names stay, for stack traces, and so do the marks that bundlers read. */
const compact = {
  name: "compact",
  renderChunk: (code) =>
    minify(code, {
      module: true,
      compress: false,
      keep_classnames: true,
      keep_fnames: true,
      format: { preserve_annotations: true },
    }),
};

/** A build that imports the .wasm file, under the specifier that its runtime asks for. */
function edgeBuild(name, specifier) {
  const importedWasm = {
    name: "imported-wasm",
    resolveId(id) {
      if (id === "./source.js") return resolve("build/js/runtime/source-imported.js");
      return id.endsWith(".wasm") ? { id: specifier, external: true } : null;
    },
  };
  return { input, plugins: [importedWasm, compact], output: { file: `${OUT}/${name}.js`, banner } };
}

export default [
  {
    input,
    plugins: [compact],
    output: [
      { file: `${OUT}/index.js`, banner },
      { file: `${OUT}/index.cjs`, format: "cjs", banner },
    ],
  },
  edgeBuild("workerd", "./openssl-bio.wasm"),
  edgeBuild("edge-light", "./openssl-bio.wasm?module"),
  {
    input: "build/js/cli/main.js",
    external: [/^node:/],
    plugins: [
      { name: "library", resolveId: (id) => (id === "../index.js" ? { id: "./index.js", external: true } : null) },
    ],
    output: { file: `${OUT}/cli.js`, banner: "#!/usr/bin/env node", intro: `const PACKAGE_VERSION = "${version}";` },
  },
  {
    input: "build/js/index.d.ts",
    plugins: [dts()],
    output: ["index.d.ts", "index.d.cts"].map((name) => ({
      file: `${OUT}/${name}`,
      banner: '/// <reference lib="esnext.disposable" />',
    })),
  },
];
