import {
  type Pointer,
  REQUEST_EOF,
  REQUEST_FLUSH,
  REQUEST_READ,
  REQUEST_RESET,
  REQUEST_WRITE,
  type Request,
} from "../generated/abi.js";
import { checkAttached, checkInteger, checkOptions, wrongType } from "../runtime/arguments.js";
import { BioError } from "../runtime/error.js";
import { copyIn, copyOut } from "../runtime/heap.js";
import { Bio } from "./bio.js";
import type { Host } from "./host.js";
import { Origin } from "./link.js";
import { bioModule, wasm } from "./module.js";

/** All are called synchronously. What one throws reaches the caller of the BIO. */
export interface BioCallbacks {
  /** Fills the start of `out` and returns how many bytes; 0 at the end; null if there are none yet. */
  read?: ((out: Uint8Array) => number | null) | undefined;
  /** Returns how many of the bytes it took; 0 or null if it has no room yet. `data` is its to keep. */
  write?: ((data: Uint8Array) => number | null) | undefined;
  flush?: (() => void) | undefined;
  reset?: (() => void) | undefined;
}

function missing(name: string): never {
  throw new BioError("UNSUPPORTED", `This CallbackBio has no ${name} callback`);
}

class CallbackHost implements Host {
  readonly #callbacks: BioCallbacks;
  #ended = false;

  constructor(callbacks: BioCallbacks) {
    for (const name of ["read", "write", "flush", "reset"] as const) {
      const callback = callbacks[name];
      if (callback !== undefined && typeof callback !== "function") throw wrongType(name, "a function", callback);
    }
    this.#callbacks = callbacks;
  }

  // Callbacks get copies: a view could be detached under them, or kept after its memory is reused.
  read(out: Pointer, size: number): number | null {
    const bytes = new Uint8Array(size);
    const count = this.#callbacks.read ? this.#callbacks.read(bytes) : missing("read");
    this.#ended = count === 0;
    if (count === null) return null;
    checkInteger(count, "The read callback's result", 0, size);
    copyIn(bioModule, out, checkAttached(bytes, "out"), count);
    return count;
  }

  write(data: Pointer, size: number): number | null {
    const count = this.#callbacks.write ? this.#callbacks.write(copyOut(bioModule, data, size)) : missing("write");
    return count === null ? null : checkInteger(count, "The write callback's result", 0, size) || null;
  }

  answer(request: Request, data: Pointer, size: number): number | null {
    switch (request) {
      case REQUEST_READ:
        return this.read(data, size);
      case REQUEST_WRITE:
        return this.write(data, size);
      case REQUEST_EOF:
        return Number(this.#ended);
      case REQUEST_FLUSH:
        this.#callbacks.flush?.();
        return 1;
      case REQUEST_RESET:
        if (!this.#callbacks.reset) missing("reset");
        this.#callbacks.reset();
        this.#ended = false;
        return 1;
    }
  }
}

/** A source or sink whose work is done by your functions: it stands in for a file or a socket. */
export class CallbackBio extends Bio {
  constructor(callbacks: BioCallbacks) {
    const host = new CallbackHost(checkOptions(callbacks));
    super(new Origin(wasm().callback_new(0), { host }));
  }
}
