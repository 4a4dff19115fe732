// Answers OpenSSL with a user's functions. They get copies: a view could be detached under them, or kept too long.
import {
  ANSWER_PASS_ON,
  ANSWER_RETRY,
  type Pointer,
  REQUEST_EOF,
  REQUEST_FLUSH,
  REQUEST_GETS,
  REQUEST_READ,
  REQUEST_RESET,
  REQUEST_WRITE,
  type Request,
} from "../../generated/abi.js";
import { checkAttached, checkInteger, checkOptions, wrongType } from "../../runtime/arguments.js";
import type { Bytes } from "../../runtime/bytes.js";
import { BioError } from "../../runtime/error.js";
import { copyIn, copyOut } from "../../runtime/memory/heap.js";
import { bioModule } from "../wasm-memory/module.js";
import type { Link } from "./link.js";
import { OfferSize } from "./offer-size.js";

/** `Rest` is what a filter's are given besides. */
interface Callbacks<Rest extends unknown[]> {
  read?: ((out: Bytes, ...rest: Rest) => number | null) | undefined;
  write?: ((data: Bytes, ...rest: Rest) => number | null) | undefined;
  flush?: ((...rest: Rest) => void) | undefined;
  reset?: (() => void) | undefined;
}

/** OpenSSL can't wait for a promise, so its work would be taken for done and its rejection would go unseen. */
function checkSynchronous<Result>(result: Result, name: string, expected = "nothing"): Result {
  const promise = result as PromiseLike<unknown> | null | undefined;
  if (typeof promise?.then !== "function") return result;
  // The caller gets the error below in its place.
  promise.then(undefined, () => undefined);
  throw new TypeError(`The ${name} callback's result must be ${expected}, not Promise: callbacks are synchronous`);
}

function checkCount(result: number | null, name: string, most: number): number | null {
  if (result === null) return null;
  return checkInteger(checkSynchronous(result, name, "a number"), `The ${name} callback's result`, 0, most);
}

/** A filter passes on what it has no callback for. */
function missing({ traits }: Link, name: string): number {
  if (traits.filter) return ANSWER_PASS_ON;
  throw new BioError("UNSUPPORTED", `This CallbackBio has no ${name} callback`);
}

export class UserCallbacks<Rest extends unknown[]> {
  readonly #callbacks: Callbacks<Rest>;
  readonly #offerSize = new OfferSize();

  constructor(callbacks: Callbacks<Rest>) {
    this.#callbacks = checkOptions(callbacks);
    for (const name of ["read", "write", "flush", "reset"] as const) {
      const callback = this.#callbacks[name];
      if (callback !== undefined && typeof callback !== "function") throw wrongType(name, "a function", callback);
    }
  }

  answer(request: Request, data: Pointer, size: number, link: Link, ...rest: Rest): number {
    const callbacks = this.#callbacks;
    const done = link.traits.filter ? ANSWER_PASS_ON : 1;
    switch (request) {
      case REQUEST_READ: {
        if (!callbacks.read) return missing(link, "read");
        const out = new Uint8Array(size);
        const count = checkCount(callbacks.read(out, ...rest), "read", size);
        link.unread.hasEnded = count === 0;
        if (count !== null) copyIn(bioModule, data, checkAttached(out, "out"), count);
        return count ?? ANSWER_RETRY;
      }
      case REQUEST_WRITE: {
        if (!callbacks.write) return missing(link, "write");
        const offered = Math.min(size, this.#offerSize.most);
        const count = checkCount(callbacks.write(copyOut(bioModule, data, offered), ...rest), "write", offered) ?? 0;
        this.#offerSize.learn(offered, count);
        return count || ANSWER_RETRY;
      }
      case REQUEST_GETS:
        // Passing it on would bypass the read callback.
        if (callbacks.read) throw new BioError("UNSUPPORTED", "A CallbackFilter that reads has no gets: use readLine");
        return ANSWER_PASS_ON;
      case REQUEST_EOF:
        // The next BIO may be at its end while a filter that reads still holds something.
        return link.traits.filter && !callbacks.read ? ANSWER_PASS_ON : Number(link.unread.hasEnded);
      case REQUEST_FLUSH:
        checkSynchronous(callbacks.flush?.(...rest), "flush");
        return done;
      case REQUEST_RESET:
        if (!callbacks.reset) return missing(link, "reset");
        checkSynchronous(callbacks.reset(), "reset");
        return done;
    }
  }
}
