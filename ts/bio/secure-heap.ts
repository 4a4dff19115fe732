import { checkInteger } from "../runtime/arguments.js";
import { BioError } from "../runtime/error.js";
import { checked } from "../runtime/failure.js";
import { runtime } from "../runtime/instance.js";

let heapSize = 1_048_576;
let started = false;
let secureBios = 0;

function inUse(): BioError {
  return new BioError(
    "IN_USE",
    "The secure heap is in use: free every secure BIO, and every buffer detached from one, first",
  );
}

function restart(size: number): void {
  const wasStarted = started;
  // Running out of memory leaves no heap at all, and OpenSSL would quietly use the ordinary one.
  started = false;
  const done = checked(runtime().wasm.secure_heap_start(size)) !== 0;
  started = done || wasStarted;
  if (!done) throw inUse();
  heapSize = size;
}

/** Sets aside `size` bytes for secure BIOs: a power of two from 4 KiB to 1 GiB. The default is 1 MiB. */
export function setSecureHeapSize(size: number): void {
  checkInteger(size, "size", 4096, 2 ** 30);
  if ((size & (size - 1)) !== 0) throw new BioError("INVALID_ARGUMENT", `size must be a power of two, not ${size}`);
  if (secureBios > 0) throw inUse();
  restart(size);
}

export function startSecureHeap(): void {
  if (!started) restart(heapSize);
}

/** Counts a secure BIO until the function returned frees it. An empty one holds none of the heap yet. */
export function countSecureBio(): (bio: number) => void {
  secureBios++;
  return (bio) => {
    secureBios--;
    runtime().wasm.bio_free(bio);
  };
}
