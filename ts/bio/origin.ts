import type { Pointer } from "../generated/abi.js";
import { checked } from "./failure.js";
import type { Flows } from "./flow.js";
import type { Host } from "./host.js";
import { wasm } from "./module.js";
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
  /** A write never takes much, so none is offered much. */
  isNarrow?: boolean;
  host?: Host;
  flows?: Flows;
  /** Replaces BIO_free. It must refer to no Bio and to no user's function. */
  release?: (bio: Pointer) => void;
}

/** A C BIO that has just been made. */
export class Origin {
  readonly pointer: Pointer;
  readonly traits: Traits;

  constructor(pointer: Pointer, traits: Traits = {}) {
    this.pointer = checked(pointer);
    this.traits = traits;
  }
}

/** Makes a BIO that keeps `held` in use for as long as it lives. If that fails, `held` is released at once. */
export function originHolding(held: { release(): void }, pointer: Pointer, traits: Traits): Origin {
  const release = (bio: Pointer): void => {
    wasm().bio_free(bio);
    held.release();
  };
  try {
    return new Origin(pointer, { ...traits, release });
  } catch (error) {
    held.release();
    throw error;
  }
}
