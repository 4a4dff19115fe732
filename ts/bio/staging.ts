import { type Pointer, STAGING_SIZE } from "../generated/abi.js";
import { copyIn, wipe } from "../runtime/heap.js";
import { giveBackMemory, running } from "../runtime/module.js";
import { checked } from "./failure.js";
import { bioModule, wasm } from "./module.js";

let taken = 0;

function stagingAddress(): Pointer {
  const instance = running(bioModule);
  instance.staging ||= instance.wasm.staging_address();
  return instance.staging;
}

/**
 * Lends `size` bytes of linear memory for one call, and wipes them after it. `used` tells how
 * many were written, if not all. Calls nest, since a callback may re-enter.
 */
export function withStaging<Result>(size: number, use: (pointer: Pointer) => Result, used?: () => number): Result {
  const fits = size <= STAGING_SIZE - taken;
  const pointer = fits ? stagingAddress() + taken : checked(wasm().heap_allocate(Math.min(size, 2 ** 31)));
  // Rounded up, so that a struct that follows is aligned.
  const share = fits ? (size + 7) & ~7 : 0;
  taken += share;
  try {
    return use(pointer);
  } finally {
    taken -= share;
    if (fits) {
      wipe(bioModule, pointer, used?.() ?? size);
    } else {
      wasm().heap_free(pointer);
      giveBackMemory(bioModule);
    }
  }
}

/** `bytes` must not be a view of linear memory, which allocating could detach. */
export function withCopy<Result>(bytes: Uint8Array, use: (pointer: Pointer, size: number) => Result): Result {
  const size = bytes.length;
  return withStaging(size, (pointer) => {
    copyIn(bioModule, pointer, bytes, size);
    return use(pointer, size);
  });
}
