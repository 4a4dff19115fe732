// Short loans of linear memory, for the modules whose only failure is a lack of it.
import type { Pointer } from "../../generated/abi.js";
import { type BaseExports, type Module, running } from "../module/module.js";
import { outOfMemory, takeFailure } from "./failure.js";

export interface HeapExports extends BaseExports {
  heap_allocate: (size: number) => Pointer;
  heap_free: (block: Pointer) => void;
}

export function throwIfFailed(module: Module): void {
  const failure = takeFailure(module);
  if (failure !== undefined) throw outOfMemory(failure);
}

/** Lends `room` bytes for results, followed by a copy of `input`. Both are wiped afterwards. */
export function withCopy<Result>(
  module: Module<HeapExports>,
  input: Uint8Array,
  room: number,
  use: (results: Pointer, copy: Pointer) => Result,
): Result {
  const { wasm } = running(module);
  const block = wasm.heap_allocate(room + input.length);
  try {
    if (block === 0) throwIfFailed(module);
    running(module).HEAPU8.set(input, block + room);
    return use(block, block + room);
  } finally {
    wasm.heap_free(block);
  }
}
