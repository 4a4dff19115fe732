import { BIO_CTRL_PENDING, type Pointer, STAGING_SIZE } from "../generated/abi.js";
import { BioError } from "../runtime/error.js";
import { Flow, type Flows } from "./flow.js";
import { type Host, type Hosts, swapHosts } from "./host.js";
import { wasm } from "./module.js";
import type { Origin } from "./origin.js";
import { Pace } from "./pace.js";
/** What holds for a whole chain of BIOs. Joining or parting chains makes new ones. */
export class Chain<Member extends Origin> implements Hosts {
  readonly members: readonly Member[];
  readonly first: Member;
  readonly last: Member;
  readonly pace: Pace;
  busy = false;
  /** Set by a free() from inside a callback, to run once OpenSSL has returned. */
  afterCall: (() => void) | undefined;
  /** The last call was a write or a flush that threw, so the caller knows that output is stuck. */
  stuckReported = false;
  /** Filters that stand in the C chain for the length of one read. */
  readonly standIns: { pointer: Pointer; host: Host; before: Member }[] = [];

  constructor(members: readonly Member[]) {
    this.members = members;
    this.first = members[0] as Member;
    this.last = members.at(-1) as Member;
    this.pace = new Pace(this.last.traits.isNarrow);
  }

  get flows(): Flows {
    const { traits } = this.last;
    if (traits.flows === undefined) {
      const incoming = new Flow();
      traits.flows = { incoming, outgoing: traits.queue ? incoming : new Flow() };
    }
    return traits.flows;
  }

  /** Only a callback can become ready without a call into this library. */
  get hasCallbacks(): boolean {
    return this.members.some(({ traits }) => traits.host !== undefined);
  }

  /** How much one read asks for. A datagram must be read in one piece. */
  get readSize(): number {
    const { traits, pointer } = this.last;
    return traits.datagram ? Math.max(STAGING_SIZE, wasm().bio_ctrl(pointer, BIO_CTRL_PENDING, 0, 0)) : STAGING_SIZE;
  }

  hostOf(bio: Pointer): Host {
    const isIt = ({ pointer }: { pointer: Pointer }): boolean => pointer === bio;
    return (this.members.find(isIt)?.traits.host ?? this.standIns.find(isIt)?.host) as Host;
  }

  checkSink(): void {
    if (this.last.traits.filter)
      throw new BioError("BAD_CHAIN", "This filter leads nowhere: push a source or a sink onto it");
  }

  /** To be called where a read has met the end. */
  checkWhole(): void {
    const aborted = this.last.traits.flows?.incoming.aborted;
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
    const { flows } = this.last.traits;
    const watched = flows !== undefined && flows.incoming.waiting.size + flows.outgoing.waiting.size > 0;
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
    const { flows } = this.last.traits;
    flows?.incoming.wake();
    flows?.outgoing.wake();
  }

  #traffic(): number {
    return wasm().bio_count(this.last.pointer, 0) + wasm().bio_count(this.last.pointer, 1);
  }
}
