import { BIO_CTRL_PENDING, type Pointer } from "../../generated/abi.js";
import { BioError } from "../../runtime/error.js";
import { checked } from "../wasm-memory/failure.js";
import { Handle } from "../wasm-memory/handle.js";
import { wasm } from "../wasm-memory/module.js";
import { Chain, type Host } from "./chain.js";
import type { Traits } from "./traits.js";
import { Unread } from "./unread.js";

/** A BIO's place in its chain, and the gate that every call on it goes through. */
export class Link {
  /** The Bio that users hold. */
  readonly owner: object;
  readonly pointer: Pointer;
  readonly traits: Traits;
  readonly host: Host<Link> | undefined;
  readonly handle: Handle<Pointer>;
  readonly unread: Unread = new Unread(this);
  chain: Chain<Link>;
  next: Link | null = null;
  freed = false;
  /** Its flush callback has run to the end, and nothing was written to it since. */
  isFlushed = false;
  /** The stream adapters on this BIO: how many are unfinished, whether any asked to free it, and whether any failed. */
  streams: { open: number; autoFree: boolean; failed: boolean } | undefined;

  constructor(owner: object, pointer: Pointer, traits: Traits, host: Host<Link> | undefined) {
    this.owner = owner;
    this.pointer = pointer;
    this.traits = traits;
    this.host = host;
    this.chain = new Chain<Link>([this]);
    this.handle = new Handle(this, pointer, traits.release ?? wasm().bio_free);
  }

  /** This link and those after it. */
  get onward(): readonly Link[] {
    const { members } = this.chain;
    return members[0] === this ? members : members.slice(members.indexOf(this));
  }

  /** Refuses a freed BIO. Returns the C BIO, for a call that only looks at it. */
  checkLive(): Pointer {
    if (this.freed) throw new BioError("FREED", "This BIO was freed");
    return this.pointer;
  }

  /** Bytes that a read would bring. Below a base64 filter, kept text counts in full, which errs on the safe side. */
  get pending(): number {
    let count = Math.max(this.ask(BIO_CTRL_PENDING), 0);
    for (const { unread } of this.onward) count += unread.kept;
    return count;
  }

  checkIdle(): void {
    this.checkLive();
    if (this.chain.busy) throw new BioError("IN_USE", "A callback can't use the chain that is calling it");
  }

  ctrl(command: number, number = 0, pointer: Pointer = 0): number {
    return checked(wasm().bio_ctrl(this.checkLive(), command, number, pointer));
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

  /** Filters with no source may still give out the input that they hold. What a callback holds, only asking shows. */
  runReading<Result>(operation: () => Result): Result {
    this.checkIdle();
    const { chain } = this;
    const seemsEmpty = chain.last.traits.filter && this.pending === 0;
    if (seemsEmpty && !chain.hasCallbacks) chain.checkSink();
    const result = chain.run(operation);
    if (seemsEmpty && result === null) chain.checkSink();
    return result;
  }

  /** Runs a command that may let a waiting stream go on. */
  change(command: number, number = 0): number {
    const result = this.run(() => this.ctrl(command, number));
    this.chain.wake();
    return result;
  }
}
