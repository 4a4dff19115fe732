import { modules, running } from "./module.js";

/** Over all running modules: the size of linear memory, the bytes allocated, and the BIOs and WasmBuffers not yet freed. */
export function memoryUsage(): { heapBytes: number; usedBytes: number; liveHandles: number } {
  const usage = { heapBytes: 0, usedBytes: 0, liveHandles: 0 };
  for (const module of modules) {
    if (module.instance === undefined) continue;
    const { HEAPU8, wasm } = running(module);
    usage.heapBytes += HEAPU8.length;
    usage.usedBytes += wasm.heap_used?.() ?? 0;
    usage.liveHandles += module.handles;
  }
  return usage;
}
