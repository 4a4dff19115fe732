// One call of BIO_read or BIO_gets, and the bytes that are held on either side of it.
import {
  ANSWER_PASS_ON,
  type BioExports,
  type Pointer,
  REQUEST_GETS,
  REQUEST_READ,
  ROLE_FILTER,
} from "../generated/abi.js";
import { copyIn } from "../runtime/heap.js";
import { checked } from "./failure.js";
import type { Held } from "./held.js";
import type { Host } from "./host.js";
import type { Link } from "./link.js";
import { bioModule, wasm } from "./module.js";
import { borrowStaging, returnStaging } from "./staging.js";

/** Answers for the filter that stands in front of a BIO with held bytes. */
function hostFor(held: Held): Host {
  return {
    answer(request, out, size) {
      if (held.length === 0 || (request !== REQUEST_READ && request !== REQUEST_GETS)) return ANSWER_PASS_ON;
      const bytes = held.take(request === REQUEST_GETS ? Math.min(size, held.lineSize() || size) : size);
      copyIn(bioModule, out, bytes, bytes.length);
      return bytes.length;
    },
  };
}

function lacksStandIn(link: Link): boolean {
  return link.held.length > 0 && !link.chain.standIns.some(({ before }) => before === link);
}

function needsStandIn({ next }: Link): boolean {
  return next !== null && (lacksStandIn(next) || needsStandIn(next));
}

/** OpenSSL's filters would read past bytes that are held further down, so a filter is put in to give them. */
export function withHeldBelow<Result>(link: Link, operation: () => Result): Result {
  const { standIns } = link.chain;
  const present = standIns.length;
  try {
    for (let below = link.next; below !== null; below = below.next) {
      if (!lacksStandIn(below)) continue;
      const pointer = checked(wasm().callback_new(ROLE_FILTER));
      wasm().bio_insert(pointer, below.pointer);
      standIns.push({ pointer, host: hostFor(below.held), before: below });
    }
    return operation();
  } finally {
    while (standIns.length > present) {
      const { pointer } = standIns.pop() as { pointer: Pointer };
      wasm().bio_pop(pointer);
      wasm().bio_free(pointer);
    }
  }
}

/** Whatever the call brought goes to `accept`, even if it then failed. */
export function fetch(
  link: Link,
  call: BioExports["bio_read"],
  size: number,
  accept: (data: Pointer, count: number) => void,
): number {
  if (needsStandIn(link)) return withHeldBelow(link, () => fetch(link, call, size, accept));
  const out = borrowStaging(size);
  let count = 0;
  try {
    count = call(link.pointer, out, size);
    if (count > 0) accept(out, count);
    return count;
  } finally {
    returnStaging(out, size, Math.max(count, 0));
    checked(count);
  }
}

/** Makes `bytes` the start of the next read. */
export function giveBack(link: Link, bytes: Uint8Array, byError: boolean): void {
  if (bytes.length === 0 || link.freed) return;
  link.held.prepend(bytes);
  link.held.byError = byError;
}
