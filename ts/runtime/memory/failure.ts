// Reads the failure that wasm/runtime/errors.c recorded.
import { FAILURE_DETAIL, FAILURE_LIBRARY, FAILURE_REASON } from "../../generated/abi.js";
import { BioError } from "../error.js";
import { type Module, running } from "../module/module.js";
import { readInt } from "./heap.js";

export interface Failure {
  library: number;
  reason: number;
  detail: number;
}

/** Clears the recorded failure, and returns it if there was one. */
export function takeFailure(module: Module): Failure | undefined {
  const { HEAP32, failure } = running(module);
  const library = HEAP32[(failure + FAILURE_LIBRARY) >> 2] as number;
  if (library === 0) return undefined;
  HEAP32[(failure + FAILURE_LIBRARY) >> 2] = 0;
  return {
    library,
    reason: readInt(module, failure + FAILURE_REASON),
    detail: readInt(module, failure + FAILURE_DETAIL) >>> 0,
  };
}

export function outOfMemory({ library, reason }: Failure): BioError {
  return new BioError("OUT_OF_MEMORY", "Out of wasm memory", { openssl: { library, reason } });
}
