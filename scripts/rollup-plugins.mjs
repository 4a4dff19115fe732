// The plugins of rollup.config.mjs.
import { readFileSync } from "node:fs";
import { relative, resolve } from "node:path";

const inBuild = (id) => relative("build/js", id).replaceAll("\\", "/");

/** Less text is a faster import, so comments go and the C's constants become numbers. Lines and names stay. */
export function plainText() {
  const constants = new Map(
    Array.from(readFileSync("build/js/generated/abi.js", "utf8").matchAll(/const (\w+) = (-?\d+)/g), (match) =>
      match.slice(1),
    ),
  );
  const toNumbers = (code) =>
    code
      .replace(/^import .*generated\/abi\.js";$/m, "")
      .replace(/\b[A-Z][A-Z\d]*_[A-Z\d_]+\b/g, (name) => (constants.has(name) ? `(${constants.get(name)})` : name));
  // No string of ours spans lines, so a line that starts as a comment is one.
  const withoutComments = (code) =>
    code
      .replace(/^ *(\/\/.*|\/\*\*(.|\n)*?\*\/)\n/gm, "")
      .replace(/^( {4})+/gm, (indent) => "\t".repeat(indent.length / 4));
  return {
    name: "plain-text",
    transform: (code, id) => (id.endsWith("-wasm.js") && inBuild(id).startsWith("generated") ? null : toNumbers(code)),
    renderChunk: withoutComments,
  };
}

/**
 * Moves the wasm's lines to the top or the bottom of a file. In an app with times and certificates the code
 * of both then lies together, within gzip's window, which saves about a kilobyte.
 */
export function wasmAt(edge) {
  const lines = edge === "top" ? /^const WASM = .*\n/gm : /^const (WASM = |\w+ = .*defineModule\().*\n/gm;
  return {
    name: "wasm-at",
    renderChunk(code, _, { format }) {
      if (format === "cjs") return null;
      const [wasm, rest] = [code.match(lines)?.join("") ?? "", code.replace(lines, "")];
      return edge === "top" ? wasm + rest : `${rest}\n${wasm}`;
    },
  };
}

/** Imports .wasm files in place of the inlined modules. `specifierOf` is given a module's name. */
export function importedWasm(specifierOf) {
  return {
    name: "imported-wasm",
    resolveId(id) {
      if (id === "./source.js") return resolve("build/js/runtime/module/source-imported.js");
      return id.includes(".wasm") ? { id, external: true } : null;
    },
    load(id) {
      const [, name] = /^generated\/(\w+)-wasm\.js$/.exec(inBuild(id)) ?? [];
      return name === undefined ? null : `export { default as WASM } from "${specifierOf(name)}";`;
    },
  };
}

/**
 * Takes all that must exist only once from the time entry point's file. That file can't export the internal
 * names, which would publish them, and a further file for them would add a tenth to start-up: see ts/time/shared.ts.
 */
export function linkedToTime(ending, alsoArguments = false) {
  const exported = (names) => `export { ${names} } from "part:time";`;
  const shared = (names) => `import { memoryUsage } from "part:time"; export const { ${names} } = memoryUsage.shared;`;
  const standIns = {
    "runtime/module/module.js": shared("defineModule, giveBackMemory, running"),
    "time/buffer-in-wasm.js": shared("BufferInWasm"),
    "runtime/error.js": exported("BioError"),
    "time/asn1-time.js": exported("Asn1Time"),
    "time/print.js": exported("formatTime"),
    ...(alsoArguments && { "runtime/arguments.js": shared("checkBytes, checkFlag, wrongType") }),
  };
  return {
    name: "linked-to-time",
    resolveId: (id) => (id === "part:time" || id === "./time.js" ? { id: `./time${ending}`, external: true } : null),
    load: (id) => standIns[inBuild(id)] ?? null,
  };
}

/** Takes all of x509/, and the helpers that it has already, from the reader's file, so that there is one certificates module. */
export function linkedToReader(ending) {
  return {
    name: "linked-to-reader",
    resolveId: (id) =>
      /\/x509\/|\/(block|pool|text)\.js$/.test(id) ? { id: `./reader${ending}`, external: true } : null,
  };
}

/** Leaves the index's imports to be the files beside it. */
export function partsOfIndex(ending) {
  return {
    name: "parts-of-index",
    resolveId: (id, importer) => importer && { id: id.replace(/\.js$/, ending), external: true },
  };
}
