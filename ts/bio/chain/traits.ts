import type { Pointer, Request } from "../../generated/abi.js";
import { checked } from "../wasm-memory/failure.js";
import { wasm } from "../wasm-memory/module.js";
import type { Link } from "./link.js";
import type { TwoWaySignals } from "./stream-signals.js";

/** Does a callback BIO's work. It answers with a count, or with an `Answer`. */
export interface Host {
  answer(request: Request, data: Pointer, size: number, link: Link): number;
}

/** What the wrapper must know of a BIO. */
export interface Traits {
  filter?: boolean;
  /** What is read from this filter is not what it read. */
  transforms?: boolean;
  /** It has a BIO_gets of its own. */
  hasLines?: boolean;
  datagram?: boolean;
  /** What is written to it is read from it. */
  queue?: boolean;
  /** Which of OpenSSL's two ways of seeking it has. */
  seeking?: "memory" | "cache";
  /** Of a pair. */
  isHalf?: boolean;
  /** Empties a filter's own C buffer of input. */
  dropInput?: (bio: Pointer) => void;
  host?: Host;
  signals?: TwoWaySignals;
  /** Replaces BIO_free. It must refer to no Bio and to no user's function. */
  release?: (bio: Pointer) => void;
}

/** A C BIO that has just been made. */
export class NewBio {
  readonly pointer: Pointer;
  readonly traits: Traits;

  constructor(pointer: Pointer, traits: Traits = {}) {
    this.pointer = checked(pointer);
    this.traits = traits;
  }
}

/** Makes a BIO that keeps `held` in use for as long as it lives. If that fails, `held` is released at once. */
export function newBioHolding(held: { release(): void }, pointer: Pointer, traits: Traits): NewBio {
  const release = (bio: Pointer): void => {
    wasm().bio_free(bio);
    held.release();
  };
  try {
    return new NewBio(pointer, { ...traits, release });
  } catch (error) {
    held.release();
    throw error;
  }
}
