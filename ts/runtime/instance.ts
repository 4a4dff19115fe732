import { BUILD_ID } from "../generated/wasm.js";
import type { Exports, Pointer } from "./abi.js";
import { BioError } from "./error.js";
import { hostImports } from "./host.js";
import { builtInModule } from "./source.js";

/** The running module. Its views are replaced whenever memory grows, so never keep one across a call. */
export interface Runtime extends Pick<EmscriptenModule, "HEAPU8" | "HEAP32" | "_malloc" | "_free"> {
  readonly wasm: Exports;
  /** Kept because asking a view for its buffer is slow. */
  buffer: ArrayBuffer;
  /** The static areas of wasm/module.c. */
  readonly failure: Pointer;
  readonly timeScratch: Pointer;
  readonly staging: Pointer;
  readonly results: Pointer;
}

let running: Runtime | undefined;

export function isRunning(): boolean {
  return running !== undefined;
}

export function runtime(): Runtime {
  return running ?? startNow();
}

export function refreshViews(): void {
  if (running === undefined) return;
  running.buffer = running.wasm.memory.buffer;
  running.HEAPU8 = new Uint8Array(running.buffer);
  running.HEAP32 = new Int32Array(running.buffer);
}

export function imports(): WebAssembly.Imports {
  return { env: { ...hostImports, host_memory_grew: refreshViews } };
}

export function start(instance: WebAssembly.Instance): Runtime {
  const wasm = instance.exports as unknown as Exports;
  if (wasm.module_build_id?.() !== BUILD_ID) {
    throw new BioError("INIT_FAILED", "That is not the openssl-bio.wasm of this version of the package.");
  }
  wasm._initialize();
  const layout = wasm.module_start();
  const { buffer } = wasm.memory;
  const [failure = 0, timeScratch = 0, staging = 0, results = 0] = new Int32Array(buffer, layout, 4);
  running = {
    HEAPU8: new Uint8Array(buffer),
    HEAP32: new Int32Array(buffer),
    _malloc: wasm.heap_allocate,
    _free: wasm.heap_free,
    wasm,
    buffer,
    failure,
    timeScratch,
    staging,
    results,
  };
  return running;
}

export function startFailure(cause: unknown): BioError {
  if (cause instanceof BioError) return cause;
  return new BioError(
    "INIT_FAILED",
    `openssl-bio could not start its WebAssembly (${String(cause)}). ` +
      "Under a Content-Security-Policy, add 'wasm-unsafe-eval' to script-src. " +
      "If the browser limits synchronous compiling, call `await init()` first. " +
      "Where compiling from bytes is forbidden, pass the module openssl-bio/openssl-bio.wasm to init().",
    { cause },
  );
}

function startNow(): Runtime {
  try {
    return start(new WebAssembly.Instance(builtInModule(), imports()));
  } catch (cause) {
    throw startFailure(cause);
  }
}
