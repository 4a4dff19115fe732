import type { Pointer } from "../../generated/abi.js";
import { checkInteger } from "../../runtime/arguments.js";
import { BioError } from "../../runtime/error.js";
import { giveBackMemory } from "../../runtime/module/module.js";
import { checked } from "./failure.js";
import { bioModule, wasm } from "./module.js";

/** Kept here, so that it outlasts a restart of the module. */
let heapSize = 1_048_576;
let secureBios = 0;

function inUse(): BioError {
  return new BioError(
    "IN_USE",
    "The secure heap is in use: free every secure BIO, and every buffer detached from one, first",
  );
}

function restart(size: number): void {
  if (checked(wasm().secure_heap_start(size)) === 0) throw inUse();
  heapSize = size;
}

/** Sets aside `size` bytes for secure BIOs: a power of two from 4 KiB to 1 GiB. The default is 1 MiB. */
export function setSecureHeapSize(size: number): void {
  checkInteger(size, "size", 4096, 2 ** 30);
  if ((size & (size - 1)) !== 0) throw new BioError("INVALID_ARGUMENT", `size must be a power of two, not ${size}`);
  if (secureBios > 0) throw inUse();
  restart(size);
  giveBackMemory(bioModule);
}

/** With no secure heap, OpenSSL would quietly use the ordinary one. */
export function startSecureHeap(): void {
  if (!wasm().secure_heap_is_started()) restart(heapSize);
}

/** Counts a secure BIO until the function returned frees it. An empty one holds none of the heap yet. */
export function countSecureBio(): (bio: Pointer) => void {
  secureBios++;
  return (bio) => {
    secureBios--;
    wasm().bio_free(bio);
  };
}
