// The Rollup plugin of the edge builds, whose runtimes can't compile wasm from bytes.
import { basename, dirname, resolve } from "node:path";

const INLINED = "-wasm.js";

/** Puts an import of a .wasm file in the place of each inlined module. `specifierOf` is given the module's name. */
export function importedWasm(specifierOf) {
  return {
    name: "imported-wasm",
    resolveId(id) {
      if (id === "./source.js") return resolve("build/js/runtime/module/source-imported.js");
      return id.includes(".wasm") ? { id, external: true } : null;
    },
    load(id) {
      const isInlined = basename(dirname(id)) === "generated" && id.endsWith(INLINED);
      return isInlined ? `export { default as WASM } from "${specifierOf(basename(id, INLINED))}";` : null;
    },
  };
}
