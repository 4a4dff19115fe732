import { type Pointer, STAGING_SIZE } from "../../generated/abi.js";
import { copyIn, wipe } from "../../runtime/memory/heap.js";
import { giveBackMemory, running } from "../../runtime/module/module.js";
import { checked } from "./failure.js";
import { bioModule, wasm } from "./module.js";

let taken = 0;

function stagingAddress(): Pointer {
  const instance = running(bioModule);
  instance.staging ||= instance.wasm.staging_address();
  return instance.staging;
}

/** Rounded up, so that a struct that follows is aligned. */
function shareOf(size: number): number {
  return (size + 7) & ~7;
}

/** Lends `size` bytes of linear memory until `returnStaging`. Loans nest, since a callback may re-enter. */
export function borrowStaging(size: number): Pointer {
  if (size > STAGING_SIZE - taken) return checked(wasm().heap_allocate(Math.min(size, 2 ** 31)));
  const pointer = stagingAddress() + taken;
  taken += shareOf(size);
  return pointer;
}

/** Ends the latest loan, and wipes the `used` bytes at its start. */
export function returnStaging(pointer: Pointer, size: number, used = size): void {
  // The static area lies below the heap.
  if (pointer <= stagingAddress() + STAGING_SIZE) {
    taken -= shareOf(size);
    wipe(bioModule, pointer, used);
  } else {
    wasm().heap_free(pointer);
    giveBackMemory(bioModule);
  }
}

export function withStaging<Result>(size: number, use: (pointer: Pointer) => Result): Result {
  const pointer = borrowStaging(size);
  try {
    return use(pointer);
  } finally {
    returnStaging(pointer, size);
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
