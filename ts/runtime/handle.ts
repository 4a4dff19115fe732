import { runtime } from "./instance.js";

let liveHandles = 0;
let registry: FinalizationRegistry<Handle> | undefined;

/** The duty to release something in linear memory, once: when told to, or when `owner` is collected. */
export class Handle {
  #release: (() => void) | undefined;

  /** `release` must not refer to `owner`, or that would never be collected. */
  constructor(owner: object, release: () => void) {
    this.#release = release;
    liveHandles++;
    if (typeof FinalizationRegistry !== "function") return;
    registry ??= new FinalizationRegistry(releaseHandle);
    registry.register(owner, this, this);
  }

  get released(): boolean {
    return this.#release === undefined;
  }

  release(): void {
    const release = this.#release;
    if (release === undefined) return;
    this.#release = undefined;
    liveHandles--;
    registry?.unregister(this);
    release();
  }
}

// Declared out here so that the registry doesn't keep the first owner's scope alive.
function releaseHandle(handle: Handle): void {
  handle.release();
}

/** The size of linear memory, the bytes allocated in it, and how many BIOs and WasmBuffers are not yet freed. */
export function memoryUsage(): { heapBytes: number; usedBytes: number; liveHandles: number } {
  const { HEAPU8, wasm } = runtime();
  return { heapBytes: HEAPU8.length, usedBytes: wasm.heap_used(), liveHandles };
}
