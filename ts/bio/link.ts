import type { Pointer } from "../generated/abi.js";
import { BioError } from "../runtime/error.js";
import type { Bio } from "./bio.js";
import { checked } from "./failure.js";
import { Handle } from "./handle.js";
import { type Host, swapHost } from "./host.js";
import { wasm } from "./module.js";

/** A C BIO that has just been made, and what the wrapper must know of it. */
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

export interface Traits {
  filter?: boolean;
  datagram?: boolean;
  /** Bytes can be given back by seeking. */
  seekable?: boolean;
  host?: Host;
  /** Streams that wait for this BIO to change. The halves of a pair share theirs. */
  waiting?: Set<() => void>;
  /** Replaces BIO_free. It must refer to no Bio and to no user's function. */
  release?: (bio: Pointer) => void;
}

export const NO_BYTES: Uint8Array = /* @__PURE__ */ new Uint8Array(0);

function releasing(pointer: Pointer, release = wasm().bio_free): () => void {
  return () => release(pointer);
}

/** A BIO's place in its chain, and the gate that every call on it goes through. */
export class Link {
  readonly bio: Bio;
  readonly pointer: Pointer;
  readonly traits: Traits;
  readonly handle: Handle;
  next: Link | null = null;
  previous: Link | null = null;
  freed = false;
  /** Bytes that were read from OpenSSL but could not be handed over. The next read starts with them. */
  held: Uint8Array = NO_BYTES;
  heldByError = false;

  // These three are kept on a chain's last link, for the whole chain.
  busy = false;
  /** Set by a free() from inside a callback, to run once OpenSSL has returned. */
  afterCall: (() => void) | undefined;
  /** The last call was a write or a flush that threw, so the caller knows that output is stuck. */
  stuckReported = false;

  constructor(bio: Bio, { pointer, traits }: Origin) {
    this.bio = bio;
    this.pointer = pointer;
    this.traits = traits;
    this.handle = new Handle(this, releasing(pointer, traits.release));
  }

  get first(): Link {
    return this.previous?.first ?? this;
  }

  get last(): Link {
    return this.next?.last ?? this;
  }

  /** The C BIO, for a call that only looks at it. */
  get live(): Pointer {
    if (this.freed) throw new BioError("FREED", "This BIO was freed");
    return this.pointer;
  }

  checkIdle(): void {
    void this.live;
    if (this.last.busy) throw new BioError("IN_USE", "A callback can't use the chain that is calling it");
  }

  checkSink(): void {
    if (this.last.traits.filter)
      throw new BioError("BAD_CHAIN", "This filter leads nowhere: push a source or a sink onto it");
  }

  ctrl(command: number, number = 0, pointer: Pointer = 0): number {
    return checked(wasm().bio_ctrl(this.live, command, number, pointer));
  }

  /** A ctrl that changes nothing, which a callback may make too. */
  ask(command: number): number {
    const outer = swapHost(this.last.traits.host);
    try {
      return this.ctrl(command);
    } finally {
      swapHost(outer);
    }
  }

  /** Runs an operation that moves data along the chain or changes it. */
  run<Result>(operation: () => Result): Result {
    this.checkIdle();
    this.checkSink();
    return this.runUnchecked(operation);
  }

  runUnchecked<Result>(operation: () => Result): Result {
    const { last } = this;
    const watched = Boolean(last.traits.waiting?.size);
    const before = watched ? last.#traffic() : 0;
    const outer = swapHost(last.traits.host);
    last.busy = true;
    last.stuckReported = false;
    try {
      return operation();
    } finally {
      last.busy = false;
      swapHost(outer);
      // Only on progress, or two blocked streams would wake each other for ever.
      if (watched && last.#traffic() !== before) last.wake();
      const { afterCall } = last;
      last.afterCall = undefined;
      afterCall?.();
    }
  }

  /** Runs a command that may let a waiting stream go on. */
  change(command: number, number = 0): number {
    const result = this.run(() => this.ctrl(command, number));
    this.wake();
    return result;
  }

  wake(): void {
    for (const resume of this.last.traits.waiting ?? []) resume();
  }

  #traffic(): number {
    return wasm().bio_count(this.pointer, 0) + wasm().bio_count(this.pointer, 1);
  }
}
