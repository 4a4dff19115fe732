import { type CertificatesExports, ERR_R_MALLOC_FAILURE, type Pointer } from "../generated/abi.js";
import { WASM } from "../generated/certificates-wasm.js";
import { outOfMemory, takeFailure } from "../runtime/failure.js";
import { defineModule, giveBackMemory, type Module, running } from "../runtime/module.js";

export const certificatesModule: Module<CertificatesExports> = /* @__PURE__ */ defineModule(WASM);

export function wasm(): CertificatesExports {
  return running(certificatesModule).wasm;
}

/** Parsers explain bad input better than OpenSSL's reason does, so any other failure is dropped. */
export function throwIfOutOfMemory(): void {
  const failure = takeFailure(certificatesModule);
  if (failure?.reason === ERR_R_MALLOC_FAILURE) throw outOfMemory(failure);
}

/** Lends `size` bytes of linear memory, and wipes them afterwards. */
export function withBlock<Result>(size: number, use: (block: Pointer) => Result): Result {
  const block = wasm().heap_allocate(size);
  try {
    throwIfOutOfMemory();
    return use(block);
  } finally {
    wasm().heap_free(block);
    giveBackMemory(certificatesModule);
  }
}
