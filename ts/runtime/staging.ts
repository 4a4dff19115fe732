import type { Pointer } from "./abi.js";
import { checked } from "./failure.js";
import { copyIn, wipe } from "./heap.js";
import { runtime } from "./instance.js";

/** The size of the static area in wasm/module.c. */
export const STAGING_SIZE = 32_768;

let taken = 0;

/**
 * Lends `size` bytes of linear memory for one call, and wipes them after it. `used` tells how
 * many were written, if not all. Calls nest, since a callback may re-enter.
 */
export function withStaging<Result>(size: number, use: (pointer: Pointer) => Result, used?: () => number): Result {
  const { staging, _malloc, _free } = runtime();
  const fits = size <= STAGING_SIZE - taken;
  const pointer = fits ? staging + taken : checked(_malloc(Math.min(size, 2 ** 31)));
  if (fits) taken += size;
  try {
    return use(pointer);
  } finally {
    if (fits) {
      taken -= size;
      wipe(pointer, used?.() ?? size);
    } else {
      _free(pointer);
    }
  }
}

/** `bytes` must not be a view of linear memory, which allocating could detach. */
export function withCopy<Result>(bytes: Uint8Array, use: (pointer: Pointer, size: number) => Result): Result {
  const size = bytes.length;
  return withStaging(size, (pointer) => {
    copyIn(pointer, bytes, size);
    return use(pointer, size);
  });
}
