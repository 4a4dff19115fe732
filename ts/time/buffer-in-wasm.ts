import type { Pointer } from "../generated/abi.js";
import { Resource } from "../runtime/resource.js";
import type { TimeModule } from "./module.js";

/** @internal */
export interface Place {
  readonly module: TimeModule;
  readonly pointer: Pointer;
  readonly size: number;
}

/** All that `printTime` knows of a WasmBuffer, so that printing carries none of the BIOs. */
export abstract class BufferInWasm extends Resource {
  /** Keeps other objects with a `free` from passing for one. */
  declare protected readonly isBuffer: true;
  /** @internal */
  abstract get place(): Place;
}
