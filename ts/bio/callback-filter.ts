import {
  ANSWER_PASS_ON,
  ANSWER_RETRY,
  ANSWER_THREW,
  type Pointer,
  REQUEST_EOF,
  REQUEST_FLUSH,
  REQUEST_GETS,
  REQUEST_READ,
  REQUEST_RESET,
  REQUEST_WRITE,
  type Request,
  ROLE_FILTER,
} from "../generated/abi.js";
import { checkOptions } from "../runtime/arguments.js";
import type { Bytes } from "../runtime/bytes.js";
import { BioError } from "../runtime/error.js";
import { checkSynchronous, Exchange } from "./exchange.js";
import { noSink } from "./failure.js";
import { Filter } from "./filter.js";
import type { Stop } from "./flow.js";
import { type Host, holdException } from "./host.js";
import { Input } from "./input.js";
import type { Link } from "./link.js";
import { wasm } from "./module.js";
import { Output } from "./output.js";
import { Pace } from "./pace.js";
import { readInto } from "./reading.js";
import { writeAll } from "./writing.js";
/** The BIO after a CallbackFilter. It works only during the callback that it was given to. */
export interface Next {
  /** Returns the bytes taken: fewer than given if the rest must wait. */
  write(data: Uint8Array | string): number;
  /** Returns the bytes read; 0 at the end; null if there are none yet. */
  readInto(out: Uint8Array): number | null;
}

/** As for a CallbackBio. What is left out passes through to `next`, and so do flush and reset after their callbacks. */
export interface FilterCallbacks {
  write?: ((data: Bytes, next: Next) => number | null) | undefined;
  read?: ((out: Bytes, next: Next) => number | null) | undefined;
  /** Writes what the filter holds. If `next` takes only part, keep the rest: the flush will be repeated. */
  flush?: ((next: Next) => void) | undefined;
  reset?: (() => void) | undefined;
}

/** One callback's use of the next BIO. */
class Turn {
  isOver = false;
  /** The last write was not taken whole. */
  isBlocked = false;
  /** An error that came after some bytes were taken. It waits, so that the callback can count those. */
  failure: Stop | undefined;
  readonly #link: Link;
  readonly #pace: Pace;
  #isInUse = false;

  readonly next: Next = {
    write: (data) => this.#use(new Input(data), (below, input) => this.#write(below, input)),
    readInto: (out) => this.#use(new Output(out), readInto),
  };

  constructor(link: Link, pace: Pace) {
    this.#link = link;
    this.#pace = pace;
  }

  #write(below: Link, input: Input): number {
    const progress = { written: 0 };
    try {
      writeAll(below, input, this.#pace, progress);
    } catch (reason) {
      if (progress.written === 0) throw reason;
      this.failure = { reason };
    }
    this.isBlocked = progress.written < input.size;
    return progress.written;
  }

  #use<Buffer extends Input | Output, Result>(
    buffer: Buffer,
    operation: (below: Link, buffer: Buffer) => Result,
  ): Result {
    const { next: below, chain } = this.#link;
    const wasInUse = this.#isInUse;
    try {
      if (this.isOver) throw new BioError("BAD_CHAIN", "next works only during the callback that it was given to");
      if (wasInUse) throw new BioError("IN_USE", "next is already running");
      if (this.failure !== undefined) throw this.failure.reason;
      if (below === null) throw noSink();
      this.#isInUse = true;
      return chain.call(() => operation(below, buffer));
    } finally {
      this.#isInUse = wasInUse;
      buffer.release();
    }
  }
}

class FilterHost implements Host {
  link: Link | undefined;
  readonly #callbacks: FilterCallbacks;
  readonly #exchange: Exchange;
  readonly #pace = new Pace();

  constructor(callbacks: FilterCallbacks) {
    this.#callbacks = callbacks;
    this.#exchange = new Exchange(callbacks);
  }

  answer(request: Request, data: Pointer, size: number): number {
    const turn = new Turn(this.link as Link, this.#pace);
    try {
      const answer = this.#dispatch(request, data, size, turn);
      if (turn.failure === undefined) return answer;
      holdException(turn.failure.reason);
      wasm().callback_threw();
      return answer > 0 ? answer : ANSWER_THREW;
    } finally {
      turn.isOver = true;
    }
  }

  #dispatch(request: Request, data: Pointer, size: number, turn: Turn): number {
    const callbacks = this.#callbacks;
    const exchange = this.#exchange;
    const { read, write } = callbacks;
    switch (request) {
      case REQUEST_READ:
        return read ? exchange.read(data, size, (out) => read.call(callbacks, out, turn.next)) : ANSWER_PASS_ON;
      case REQUEST_GETS:
        // Passing it on would bypass the read callback.
        if (read) throw new BioError("UNSUPPORTED", "A CallbackFilter that reads has no gets: use readLine");
        return ANSWER_PASS_ON;
      case REQUEST_WRITE:
        return write ? exchange.write(data, size, (bytes) => write.call(callbacks, bytes, turn.next)) : ANSWER_PASS_ON;
      case REQUEST_EOF:
        // The next BIO may be at its end while the filter still holds something.
        return read ? Number(exchange.ended) : ANSWER_PASS_ON;
      case REQUEST_FLUSH:
        checkSynchronous(callbacks.flush?.(turn.next), "flush");
        return turn.isBlocked ? ANSWER_RETRY : ANSWER_PASS_ON;
      case REQUEST_RESET:
        exchange.reset(() => callbacks.reset?.());
        return ANSWER_PASS_ON;
    }
  }
}

/** BIO_meth_new for a filter: its work is done by your functions. */
export class CallbackFilter extends Filter {
  constructor(callbacks: FilterCallbacks) {
    const host = new FilterHost(checkOptions(callbacks));
    super(wasm().callback_new(ROLE_FILTER), { host, transforms: callbacks?.read !== undefined });
    host.link = this.link;
  }
}
