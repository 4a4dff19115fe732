import type { BioExports, Pointer } from "../generated/abi.js";
import type { Module } from "../runtime/module/module.js";

/** @internal */
export interface Place {
  readonly module: Module<BioExports>;
  readonly pointer: Pointer;
  readonly size: number;
}

/** All that `printTime` knows of a WasmBuffer, so that printing carries none of the BIOs. */
export abstract class BufferInWasm {
  /** Keeps other objects from passing for one. */
  declare protected readonly isBuffer: true;
  /** @internal Throws if the buffer was freed. */
  abstract locate(): Place;
}
