import {
  REQUEST_EOF,
  REQUEST_FLUSH,
  REQUEST_GETS,
  REQUEST_READ,
  REQUEST_RESET,
  REQUEST_WRITE,
  ROLE_SOURCE_SINK,
} from "../generated/abi.js";
import { checkOptions } from "../runtime/arguments.js";
import type { Bytes } from "../runtime/bytes.js";
import { BioError } from "../runtime/error.js";
import { Bio } from "./bio.js";
import { checkSynchronous, Exchange } from "./exchange.js";
import type { Host } from "./host.js";
import { wasm } from "./module.js";
import { Origin } from "./origin.js";
/** All are called synchronously. What one throws reaches the caller of the BIO. */
export interface BioCallbacks {
  /** Fills the start of `out` and returns how many bytes; 0 at the end; null if there are none yet. */
  read?: ((out: Bytes) => number | null) | undefined;
  /** Returns how many of the bytes it took; 0 or null if it has no room yet. `data` is its to keep. */
  write?: ((data: Bytes) => number | null) | undefined;
  flush?: (() => void) | undefined;
  reset?: (() => void) | undefined;
}

function missing(name: string): never {
  throw new BioError("UNSUPPORTED", `This CallbackBio has no ${name} callback`);
}

function hostOf(callbacks: BioCallbacks): Host {
  const exchange = new Exchange(callbacks);
  return {
    answer(request, data, size) {
      switch (request) {
        case REQUEST_READ:
        case REQUEST_GETS:
          return exchange.read(data, size, (out) => (callbacks.read ? callbacks.read(out) : missing("read")));
        case REQUEST_WRITE:
          return exchange.write(data, size, (bytes) => (callbacks.write ? callbacks.write(bytes) : missing("write")));
        case REQUEST_EOF:
          return Number(exchange.ended);
        case REQUEST_FLUSH:
          checkSynchronous(callbacks.flush?.(), "flush");
          return 1;
        case REQUEST_RESET:
          exchange.reset(() => (callbacks.reset ? callbacks.reset() : missing("reset")));
          return 1;
      }
    },
  };
}

/** A source or sink whose work is done by your functions: it stands in for a file or a socket. */
export class CallbackBio extends Bio {
  constructor(callbacks: BioCallbacks) {
    const host = hostOf(checkOptions(callbacks));
    super(new Origin(wasm().callback_new(ROLE_SOURCE_SINK), { host }));
  }
}
