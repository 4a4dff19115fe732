import { BIO_CTRL_PENDING, type Pointer } from "../generated/abi.js";
import { BioError } from "../runtime/error.js";
import { Chain } from "./chain.js";
import { checked } from "./failure.js";
import { Handle } from "./handle.js";
import { Held } from "./held.js";
import { wasm } from "./module.js";
import type { Origin, Traits } from "./origin.js";

function releasing(pointer: Pointer, release = wasm().bio_free): () => void {
  return () => release(pointer);
}

/** A BIO's place in its chain, and the gate that every call on it goes through. */
export class Link {
  /** The Bio that users hold. */
  readonly owner: object;
  readonly pointer: Pointer;
  readonly traits: Traits;
  readonly handle: Handle;
  readonly held = new Held();
  chain: Chain<Link>;
  next: Link | null = null;
  freed = false;
  /** The stream adapters on this BIO: how many are unfinished, whether any asked to free it, and whether any failed. */
  streams: { open: number; autoFree: boolean; failed: boolean } | undefined;

  constructor(owner: object, { pointer, traits }: Origin) {
    this.owner = owner;
    this.pointer = pointer;
    this.traits = traits;
    this.chain = new Chain<Link>([this]);
    this.handle = new Handle(this, releasing(pointer, traits.release));
  }

  /** This link and those after it. */
  get onward(): readonly Link[] {
    const { members } = this.chain;
    return members[0] === this ? members : members.slice(members.indexOf(this));
  }

  /** The C BIO, for a call that only looks at it. */
  get live(): Pointer {
    if (this.freed) throw new BioError("FREED", "This BIO was freed");
    return this.pointer;
  }

  /** Bytes that a read would bring. */
  get pending(): number {
    let count = Math.max(this.ask(BIO_CTRL_PENDING), 0);
    for (let link: Link | null = this; link !== null; link = link.traits.transforms ? null : link.next)
      count += link.held.length;
    return count;
  }

  checkIdle(): void {
    void this.live;
    if (this.chain.busy) throw new BioError("IN_USE", "A callback can't use the chain that is calling it");
  }

  ctrl(command: number, number = 0, pointer: Pointer = 0): number {
    return checked(wasm().bio_ctrl(this.live, command, number, pointer));
  }

  /** A ctrl that changes nothing, which a callback may make too. */
  ask(command: number): number {
    return this.chain.call(() => this.ctrl(command));
  }

  run<Result>(operation: () => Result): Result {
    this.checkIdle();
    this.chain.checkSink();
    return this.chain.run(operation);
  }

  /** Filters with no source may still give out the input that they hold. */
  runReading<Result>(operation: () => Result): Result {
    this.checkIdle();
    if (this.chain.last.traits.filter && this.pending === 0) this.chain.checkSink();
    return this.chain.run(operation);
  }

  /** Runs a command that may let a waiting stream go on. */
  change(command: number, number = 0): number {
    const result = this.run(() => this.ctrl(command, number));
    this.chain.wake();
    return result;
  }
}
