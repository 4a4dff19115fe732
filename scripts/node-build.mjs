// The part of rollup.config.mjs that makes dist/node/. docs/architecture.md says why Node has a build of its own.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { parseAst } from "rollup/parseAst";
import { minify } from "terser";
import { inBuild, linkedToTime, partsOfIndex, wasmNameOf } from "./rollup-plugins.mjs";

function hashOfSource() {
  const files = readdirSync("build/js", { recursive: true }).filter((file) => file.endsWith(".js"));
  const hash = createHash("sha256").update(readFileSync("build/wasm/plain.wasm"));
  for (const file of files.sort()) hash.update(readFileSync(`build/js/${file}`));
  return hash.digest("hex").slice(0, 16);
}

const BUILD = hashOfSource();
const registered = { name: "registered", intro: `const SOURCE_HASH = "${BUILD}";` };

/** Puts one file of ours in the place of each of some others. */
function replacing(files, standIn) {
  return {
    name: "replacing",
    resolveId: (id, importer) =>
      importer && files.includes(inBuild(resolve(dirname(importer), id))) ? resolve("build/js", standIn) : null,
  };
}

/** Inlines the linked module of that name, in the place of whichever a file asks for. */
function inBase64(name) {
  const load = (id) => wasmNameOf(id) && `export const WASM = "${readFileSync(`build/wasm/${name}.wasm`, "base64")}";`;
  return [replacing(["runtime/inlined.js"], "node/inlined.js"), { name: "in-base64", load }];
}

/** The functions that the first printTime calls. The like for a first certificate costs more than it saves. */
const FIRST_PRINT = `defineModule firstOf running start compile toBytes decodeInlined importsOf adopt viewsOf
  printTime flagsFor checkFlag checkBytes isBytes checkAttached printToScratch stage stageText writeText inScratch
  staged typeOf lengthOf countToKeep copyInto`.split(/\s+/);

/** V8 skims a function at first, and parses it again when it is called. One in parentheses is parsed only once. */
function inParentheses(code, name) {
  const found = parseAst(code).body.find(({ type, id }) => type === "FunctionDeclaration" && id.name === name);
  // The minifier has inlined some.
  if (found === undefined) return code;
  return `const ${name}=(${code.slice(found.start, found.end)});\n${code.slice(0, found.start)};${code.slice(found.end)}`;
}

/** Less to parse. Functions keep their names and lines stay short, so that an uncaught error can still be read. */
function compact(calledAtOnce = []) {
  const options = {
    module: true,
    ecma: 2022,
    // reduce_funcs would make closures on every call, and if_return long lines.
    compress: { passes: 2, reduce_funcs: false, if_return: false },
    mangle: { keep_fnames: true, keep_classnames: true },
    format: { max_line_len: 120, comments: false },
  };
  async function renderChunk(code) {
    const gone = calledAtOnce.find((name) => !code.includes(`function ${name}(`));
    if (gone !== undefined) throw new Error(`there is no function ${gone}`);
    const ownLines = code.match(/^(\/\*!|const WASM = ).*\n/gm);
    const rest = await minify(code.replace(/^const WASM = .*\n/m, ""), options);
    return ownLines.join("") + calledAtOnce.reduce(inParentheses, rest.code);
  }
  return { name: "compact", renderChunk: { order: "post", handler: renderChunk } };
}

/** Makes a file a function that is handed the exports of `shared`, which must exist only once. */
function loadedLater(shared) {
  return {
    name: "loaded-later",
    load: (id) =>
      shared.includes(inBuild(id)) ? { code: "export default linked;", syntheticNamedExports: true } : null,
    intro: `module.exports = (build, linked) => {
if (build !== "${BUILD}") throw new Error("it is of another version");
const exports = {};`,
    outro: "return exports;\n};",
  };
}

/** An entry point that imports its other files at once: for an old Node, and for a bundler that asks for Node's build. */
function eager(bundle, name, files) {
  const imports = files.map(
    (file, index) => `import part${index} from "../${file}"; firstOf("${file}", part${index});`,
  );
  const code = `import { firstOf } from "registry"; ${imports.join("\n")} export * from "../${name}.js";`;
  const source = {
    name: "eager",
    resolveId(id, importer) {
      if (importer === undefined) return "eager";
      return id === "registry" ? resolve("build/js/node/registry.js") : { id, external: true };
    },
    load: (id) => (id === "eager" ? code : null),
  };
  return bundle(name, `node/eager/${name}.js`, [source, registered]);
}

/** Hides the package's own `"sideEffects": false`, which is untrue of these files. */
const manifest = {
  name: "manifest",
  generateBundle() {
    this.emitFile({ type: "asset", fileName: "package.json", source: '{ "type": "module", "sideEffects": true }\n' });
  },
};

export function nodeBuild(bundle) {
  const extras = ["runtime/init.js", "time/bad-time.js", "time/printed-forms.js"];
  const entryPoint = (wasm) => [...inBase64(wasm), replacing(extras, "node/time-stand-ins.js"), registered];
  const runtime = ["runtime/error.js", "runtime/module.js"];
  return [
    bundle("node/time", "node/time.js", [...entryPoint("time"), compact(FIRST_PRINT), manifest]),
    bundle("node/certificates", "node/certificates.js", [...entryPoint("plain"), compact()]),
    bundle("node/time-extras", "node/time-extras.cjs", [...inBase64("time"), loadedLater(runtime)]),
    bundle("node/search", "node/search.cjs", [
      ...inBase64("certificates"),
      loadedLater([...runtime, "time/asn1-time.js", "x509/module.js"]),
    ]),
    bundle("bio", "node/bio.js", [linkedToTime(".js")]),
    bundle("index", "node/index.js", [partsOfIndex(".js")]),
    eager(bundle, "time", ["time-extras.cjs"]),
    ...["certificates", "index"].map((name) => eager(bundle, name, ["time-extras.cjs", "search.cjs"])),
  ];
}
