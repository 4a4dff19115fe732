import { ANSWER_RETRY, ANSWER_THREW, REQUEST_FLUSH, ROLE_FILTER } from "../../generated/abi.js";
import type { Bytes } from "../../runtime/bytes.js";
import { BioError } from "../../runtime/error.js";
import type { Host } from "../chain/chain.js";
import type { Link } from "../chain/link.js";
import { OfferSize } from "../chain/offer-size.js";
import { readInto } from "../chain/reading.js";
import type { Stop } from "../chain/stream-signals.js";
import { UserCallbacks } from "../chain/user-callbacks.js";
import { writeAll } from "../chain/writing.js";
import { CallerBuffer } from "../wasm-memory/caller-bytes.js";
import { noSink } from "../wasm-memory/failure.js";
import { holdException } from "../wasm-memory/host.js";
import { type Input, inputOf } from "../wasm-memory/input.js";
import { wasm } from "../wasm-memory/module.js";
import { Filter } from "./filters.js";

/** The BIO after a CallbackFilter. It works only during the callback that it was given to. */
export interface Next {
  /** Returns the bytes taken: fewer than given if the rest must wait. */
  write(data: Uint8Array | ArrayBufferLike | string): number;
  /** Returns the bytes read; 0 at the end; null if there are none yet. */
  readInto(out: Uint8Array | ArrayBufferLike): number | null;
}

/** As for a CallbackBio. What is left out passes through to `next`, and so do flush and reset after their callbacks. */
export interface FilterCallbacks {
  /** Writes to `next`, and returns how many bytes of `data` it took; 0 or null if it has no room yet. */
  write?: ((data: Bytes, next: Next) => number | null) | undefined;
  /** Fills the start of `out` from `next` and returns how many bytes; 0 at the end; null if there are none yet. */
  read?: ((out: Bytes, next: Next) => number | null) | undefined;
  /** Writes what the filter holds. If `next` takes only part, keep the rest: the flush will be repeated. */
  flush?: ((next: Next) => void) | undefined;
  /** Forgets what the filter holds. */
  reset?: (() => void) | undefined;
}

/** One callback's use of the next BIO. */
class Turn {
  isOver = false;
  /** The last write of any bytes was not taken whole. */
  isBlocked = false;
  /** An error that came after some bytes were taken. It waits, so that the callback can count those. */
  failure: Stop | undefined;
  readonly #link: Link;
  readonly #offerSize: OfferSize;
  #isInUse = false;

  readonly next: Next = {
    write: (data) => this.#use(inputOf(data), (below, input) => this.#write(below, input)),
    readInto: (out) => this.#use(new CallerBuffer(out), (below, output) => below && readInto(below, output)),
  };

  constructor(link: Link, offerSize: OfferSize) {
    this.#link = link;
    this.#offerSize = offerSize;
  }

  #write(below: Link | null, input: Input): number {
    if (below === null) throw noSink();
    try {
      writeAll(below, input, this.#offerSize);
    } catch (reason) {
      if (input.written === 0) throw reason;
      this.failure = { reason };
    }
    if (input.size > 0) this.isBlocked = input.written < input.size;
    return input.written;
  }

  #use<Buffer extends Input | CallerBuffer, Result>(
    buffer: Buffer,
    operation: (below: Link | null, buffer: Buffer) => Result,
  ): Result {
    const { next: below, chain } = this.#link;
    const wasInUse = this.#isInUse;
    try {
      if (this.isOver) throw new BioError("BAD_CHAIN", "next works only during the callback that it was given to");
      if (wasInUse) throw new BioError("IN_USE", "next is already running");
      if (this.failure !== undefined) throw this.failure.reason;
      this.#isInUse = true;
      return chain.call(() => operation(below, buffer));
    } finally {
      this.#isInUse = wasInUse;
      buffer.release();
    }
  }
}

function hostOf(callbacks: UserCallbacks<[Next]>): Host<Link> {
  const offerSize = new OfferSize();
  return {
    answer(request, data, size, link) {
      const turn = new Turn(link, offerSize);
      try {
        const given = callbacks.answer(request, data, size, link, turn.next);
        const answer = request === REQUEST_FLUSH && turn.isBlocked ? ANSWER_RETRY : given;
        if (turn.failure === undefined) return answer;
        holdException(turn.failure.reason);
        wasm().callback_threw();
        return answer > 0 ? answer : ANSWER_THREW;
      } finally {
        turn.isOver = true;
      }
    },
  };
}

/** BIO_meth_new for a filter: its work is done by your functions. */
export class CallbackFilter extends Filter {
  constructor(callbacks: FilterCallbacks) {
    const host = hostOf(new UserCallbacks<[Next]>(callbacks));
    super(wasm().callback_new(ROLE_FILTER), { transforms: callbacks?.read !== undefined }, host);
  }
}
