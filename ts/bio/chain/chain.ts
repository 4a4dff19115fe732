import {
  ANSWER_PASS_ON,
  BIO_CTRL_PENDING,
  type Pointer,
  REQUEST_FLUSH,
  REQUEST_RESET,
  REQUEST_WRITE,
  type Request,
  STAGING_SIZE,
} from "../../generated/abi.js";
import { BioError } from "../../runtime/error.js";
import { type Hosts, swapHosts } from "../wasm-memory/host.js";
import { wasm } from "../wasm-memory/module.js";
import { OfferSize } from "./offer-size.js";
import { StreamSignals, type TwoWaySignals } from "./stream-signals.js";
import type { Traits } from "./traits.js";
import type { Unread } from "./unread.js";

/** What a chain must know of each of its links. */
interface Member {
  readonly pointer: Pointer;
  readonly traits: Traits;
  readonly unread: Unread;
  readonly host: Host<this> | undefined;
  isFlushed: boolean;
}

/** Does a callback BIO's work. It answers with a count, or with an `Answer`. */
export interface Host<Link> {
  answer(request: Request, data: Pointer, size: number, link: Link): number;
}

/** What holds for a whole chain of BIOs. Joining or parting chains makes new ones. */
export class Chain<Link extends Member> implements Hosts {
  readonly members: readonly Link[];
  readonly first: Link;
  readonly last: Link;
  readonly offerSize: OfferSize;
  busy = false;
  /** Set by a free() from inside a callback, to run once OpenSSL has returned. */
  afterCall: (() => void) | undefined;
  /** The last call was a write or a flush that threw, so the caller knows that output is stuck. */
  stuckReported = false;
  /** Set during a flush that must not run a flush callback a second time, which would finish a hash twice. */
  skipsFlushed = false;

  constructor(members: readonly Link[]) {
    this.members = members;
    this.first = members[0] as Link;
    this.last = members[members.length - 1] as Link;
    // A write to a byte pair never takes much.
    this.offerSize = new OfferSize(this.last.traits.isHalf && !this.last.traits.datagram);
  }

  get signals(): TwoWaySignals {
    const { traits } = this.last;
    if (traits.signals === undefined) {
      const incoming = new StreamSignals();
      traits.signals = { incoming, outgoing: traits.queue ? incoming : new StreamSignals() };
    }
    return traits.signals;
  }

  /** Only a callback can become ready without a call into this library. */
  get hasCallbacks(): boolean {
    return this.members.some(({ host }) => host !== undefined);
  }

  /** How much one read asks for. A datagram must be read in one piece. */
  get readSize(): number {
    const { traits, pointer } = this.last;
    return traits.datagram ? Math.max(STAGING_SIZE, wasm().bio_ctrl(pointer, BIO_CTRL_PENDING, 0, 0)) : STAGING_SIZE;
  }

  answer(bio: Pointer, request: Request, data: Pointer, size: number): number {
    const link = this.members.find(({ pointer, unread }) => pointer === bio || unread.standIn === bio) as Link;
    const host = link.pointer === bio ? link.host : undefined;
    if (host === undefined) return link.unread.answer(request, data, size);
    if (request === REQUEST_WRITE || request === REQUEST_RESET) link.isFlushed = false;
    if (request !== REQUEST_FLUSH) return host.answer(request, data, size, link);
    const done = link.traits.filter ? ANSWER_PASS_ON : 1;
    if (link.isFlushed && this.skipsFlushed) return done;
    link.isFlushed = false;
    const answer = host.answer(request, data, size, link);
    link.isFlushed = answer === done;
    return answer;
  }

  checkSink(): void {
    if (this.last.traits.filter)
      throw new BioError("BAD_CHAIN", "This filter leads nowhere: push a source or a sink onto it");
  }

  /** To be called where a read has met the end. */
  checkWhole(): void {
    const aborted = this.last.traits.signals?.incoming.aborted;
    if (aborted === undefined) return;
    throw new BioError("BROKEN_PIPE", "The data is not whole: the stream that wrote it failed", {
      cause: aborted.reason,
    });
  }

  /** Makes a call into OpenSSL that may reach this chain's callbacks. */
  call<Result>(operation: () => Result): Result {
    const outer = swapHosts(this);
    try {
      return operation();
    } finally {
      swapHosts(outer);
    }
  }

  /** Runs an operation that moves data along the chain or changes it. */
  run<Result>(operation: () => Result): Result {
    const { signals } = this.last.traits;
    const watched = signals !== undefined && signals.incoming.waiting.size + signals.outgoing.waiting.size > 0;
    const before = watched ? this.#traffic() : 0;
    const outer = swapHosts(this);
    this.busy = true;
    this.stuckReported = false;
    try {
      return operation();
    } finally {
      this.busy = false;
      swapHosts(outer);
      // Only on progress, or two blocked streams would wake each other for ever.
      if (watched && this.#traffic() !== before) this.wake();
      const { afterCall } = this;
      this.afterCall = undefined;
      afterCall?.();
    }
  }

  wake(): void {
    const { signals } = this.last.traits;
    signals?.incoming.wake();
    signals?.outgoing.wake();
  }

  #traffic(): number {
    return wasm().bio_count(this.last.pointer, 0) + wasm().bio_count(this.last.pointer, 1);
  }
}
