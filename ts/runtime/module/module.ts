// The life of a wasm module: started on first use, and started afresh once it has grown large for nothing.
import type { Imports, Pointer } from "../../generated/abi.js";
import { compile, type Source } from "./source.js";
import { startFailure } from "./start-failure.js";

/** What every module exports, or with a `?` every module that has the time code or a heap. */
export interface BaseExports {
  failure_address: () => Pointer;
  time_scratch_address?: () => Pointer;
  heap_used?: () => number;
  heap_is_spent?: () => number;
}

/** What Emscripten adds. */
interface StandaloneExports {
  memory: WebAssembly.Memory;
  _initialize(): void;
}

/** A running module. Growth detaches its views, so get it from `running` anew after any call that allocates. */
export interface Instance<Exports = BaseExports> extends Pick<EmscriptenModule, "HEAPU8" | "HEAP32"> {
  readonly wasm: Exports & StandaloneExports;
  /** Kept because asking a view for its buffer is slow. */
  buffer: ArrayBuffer;
  readonly failure: Pointer;
  /** The time code's static area. */
  readonly scratch: Pointer;
  /** The BIOs' static area; 0 until its first use. */
  staging: Pointer;
  /** The last printed time. Kept because the next is mostly as long, and making a view is slow. */
  printed: Uint8Array | undefined;
}

export interface Module<Exports = BaseExports> {
  readonly source: Source;
  readonly imports: Imports | undefined;
  compiled: WebAssembly.Module | undefined;
  instance: Instance<Exports> | undefined;
  /** How many objects that users must free live in it. */
  handles: number;
}

/** Those that the program holds. A bundler drops a definition that is not used, and with it the wasm. */
export const modules: Module[] = [];

export function defineModule<Exports extends BaseExports>(source: Source, imports?: Imports): Module<Exports> {
  const module = { source, imports, compiled: undefined, instance: undefined, handles: 0 };
  modules.push(module);
  return module;
}

function viewsOf({ buffer }: WebAssembly.Memory): Pick<Instance, "buffer" | "HEAPU8" | "HEAP32"> {
  return { buffer, HEAPU8: new Uint8Array(buffer), HEAP32: new Int32Array(buffer) };
}

export function adopt<Exports extends BaseExports>(
  module: Module<Exports>,
  compiled: WebAssembly.Module,
  { exports }: WebAssembly.Instance,
): Instance<Exports> {
  const wasm = exports as unknown as Instance<Exports>["wasm"];
  wasm._initialize();
  module.compiled = compiled;
  const [failure, scratch] = [wasm.failure_address(), wasm.time_scratch_address?.() ?? 0];
  module.instance = { wasm, failure, scratch, staging: 0, printed: undefined, ...viewsOf(wasm.memory) };
  return module.instance;
}

export function importsOf({ imports }: Module): WebAssembly.Imports {
  return { env: { ...imports } };
}

function start<Exports extends BaseExports>(module: Module<Exports>): Instance<Exports> {
  try {
    const compiled = module.compiled ?? compile(module.source);
    return adopt(module, compiled, new WebAssembly.Instance(compiled, importsOf(module)));
  } catch (cause) {
    throw startFailure(cause);
  }
}

export function running<Exports extends BaseExports>(module: Module<Exports>): Instance<Exports> {
  const { instance } = module;
  if (instance === undefined) return start(module);
  return instance.HEAPU8.length > 0 ? instance : Object.assign(instance, viewsOf(instance.wasm.memory));
}

/** Wasm memory can't shrink, so a spent instance is replaced. No pointer into it may be in use after this call. */
export function giveBackMemory(module: Module): void {
  if (!module.instance?.wasm.heap_is_spent?.()) return;
  try {
    start(module);
  } catch {
    // The old instance is still good, only large.
  }
}
