import { checkBytes, checkFlag, wrongType } from "../runtime/arguments.js";
import { measureMemory } from "../runtime/module/memory-usage.js";
import { defineModule, giveBackMemory, running } from "../runtime/module/module.js";
import { BufferInWasm } from "./buffer-in-wasm.js";

// The package's other files take what must exist only once from the time entry point's file, where it rides on this
// function: see scripts/rollup-plugins.mjs. On a class it would keep the time module in an app that has no use for it.
/** Over all running modules: the size of linear memory, the bytes allocated, and the BIOs and WasmBuffers not yet freed. */
export const memoryUsage: () => { heapBytes: number; usedBytes: number; liveHandles: number } =
  /* @__PURE__ */ Object.assign(measureMemory, {
    shared: { BufferInWasm, checkBytes, checkFlag, defineModule, giveBackMemory, running, wrongType },
  });
