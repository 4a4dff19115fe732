import type { Pointer } from "../generated/abi.js";
import { outOfMemory, takeFailure } from "../runtime/failure.js";
import { giveBackMemory, running } from "../runtime/module.js";
import { certificatesModule } from "./module.js";

/** The module's only failure is a lack of memory. */
export function checked<Result>(result: Result): Result {
  const failure = takeFailure(certificatesModule);
  if (failure !== undefined) throw outOfMemory(failure);
  return result;
}

/** Lends `size` bytes of linear memory, and wipes them afterwards. */
export function withBlock<Result>(size: number, use: (block: Pointer) => Result): Result {
  const { wasm } = running(certificatesModule);
  const block = wasm.heap_allocate(size);
  try {
    return use(checked(block));
  } finally {
    wasm.heap_free(block);
    giveBackMemory(certificatesModule);
  }
}
