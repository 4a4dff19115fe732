// What passes between OpenSSL and a user's callbacks.
import { ANSWER_RETRY, type Pointer } from "../generated/abi.js";
import { checkAttached, checkInteger, wrongType } from "../runtime/arguments.js";
import type { Bytes } from "../runtime/bytes.js";
import { copyIn, copyOut } from "../runtime/heap.js";
import { bioModule } from "./module.js";
import { Pace } from "./pace.js";

/** OpenSSL can't wait for a promise, so its work would be taken for done and its rejection would go unseen. */
export function checkSynchronous<Result>(result: Result, name: string, expected = "nothing"): Result {
  const promise = result as PromiseLike<unknown> | null | undefined;
  if (typeof promise?.then !== "function") return result;
  // The caller gets the error below in its place.
  promise.then(undefined, () => undefined);
  throw new TypeError(`The ${name} callback's result must be ${expected}, not Promise: callbacks are synchronous`);
}

function checkCount(result: number | null, name: string, most: number): number | null {
  return result === null
    ? null
    : checkInteger(checkSynchronous(result, name, "a number"), `The ${name} callback's result`, 0, most);
}

/** Callbacks get copies: a view could be detached under them, or kept after its memory is reused. */
export class Exchange {
  /** The last read met the end. */
  ended = false;
  readonly #pace = new Pace();

  constructor(callbacks: Partial<Record<"read" | "write" | "flush" | "reset", unknown>>) {
    for (const name of ["read", "write", "flush", "reset"] as const) {
      const callback = callbacks[name];
      if (callback !== undefined && typeof callback !== "function") throw wrongType(name, "a function", callback);
    }
  }

  read(out: Pointer, size: number, callback: (out: Bytes) => number | null): number {
    const bytes = new Uint8Array(size);
    const count = checkCount(callback(bytes), "read", size);
    this.ended = count === 0;
    if (count === null) return ANSWER_RETRY;
    copyIn(bioModule, out, checkAttached(bytes, "out"), count);
    return count;
  }

  write(data: Pointer, size: number, callback: (data: Bytes) => number | null): number {
    const offered = Math.min(size, this.#pace.most);
    const count = checkCount(callback(copyOut(bioModule, data, offered)), "write", offered) ?? 0;
    this.#pace.learn(offered, count);
    return count || ANSWER_RETRY;
  }

  reset(callback: () => void): void {
    checkSynchronous(callback(), "reset");
    this.ended = false;
  }
}
