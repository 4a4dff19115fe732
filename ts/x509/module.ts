import type { CertificatesExports, Pointer } from "../generated/abi.js";
import { WASM } from "../generated/certificates-wasm.js";
import { outOfMemory, takeFailure } from "../runtime/failure.js";
import { defineModule, giveBackMemory, type Module, running } from "../runtime/module.js";

export const certificatesModule: Module<CertificatesExports> = /* @__PURE__ */ defineModule(WASM);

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
