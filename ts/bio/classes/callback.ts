import { ROLE_SOURCE_SINK } from "../../generated/abi.js";
import type { Bytes } from "../../runtime/bytes.js";
import { NewBio } from "../chain/new-bio.js";
import { UserCallbacks } from "../chain/user-callbacks.js";
import { wasm } from "../wasm-memory/module.js";
import { Bio } from "./bio.js";

/** All are called synchronously. What one throws reaches the caller of the BIO. */
export interface BioCallbacks {
  /** Fills the start of `out` and returns how many bytes; 0 at the end; null if there are none yet. */
  read?: ((out: Bytes) => number | null) | undefined;
  /** Returns how many of the bytes it took; 0 or null if it has no room yet. `data` is its to keep. */
  write?: ((data: Bytes) => number | null) | undefined;
  /** Called when the chain is flushed or freed. */
  flush?: (() => void) | undefined;
  /** Called by `reset()`. Without it, `reset()` throws UNSUPPORTED. */
  reset?: (() => void) | undefined;
}

/** A source or sink whose work is done by your functions: it stands in for a file or a socket. */
export class CallbackBio extends Bio {
  constructor(callbacks: BioCallbacks) {
    const host = new UserCallbacks<[]>(callbacks);
    super(new NewBio(wasm().callback_new(ROLE_SOURCE_SINK), {}, host));
  }
}
