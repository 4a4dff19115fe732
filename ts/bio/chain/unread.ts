import {
  ANSWER_PASS_ON,
  type BioExports,
  type Pointer,
  REQUEST_GETS,
  REQUEST_READ,
  type Request,
  ROLE_FILTER,
  STAGING_SIZE,
} from "../../generated/abi.js";
import type { Bytes } from "../../runtime/bytes.js";
import { copyIn, view } from "../../runtime/memory/heap.js";
import { Framing } from "../pem/framing.js";
import { checked } from "../wasm-memory/failure.js";
import { bioModule, wasm } from "../wasm-memory/module.js";
import { borrowStaging, returnStaging } from "../wasm-memory/staging.js";
import { ByteQueue, join } from "./byte-queue.js";
import type { Traits } from "./traits.js";

/** What this must know of the BIO whose input it holds. */
interface Link {
  readonly pointer: Pointer;
  readonly traits: Traits;
  readonly freed: boolean;
  readonly next: (Link & { readonly unread: Unread }) | null;
}

/**
 * The input that a BIO has fetched but not handed over. For example, `readLine` on "one\ntw" returns "one\n" and keeps "tw".
 * All such input is here or in the filter's C buffer, so after `seek(0)` one call of `drop` clears it all.
 */
export class Unread {
  /** The read that brought the kept bytes then threw, as at a bad base64 character. So `read()` gives them alone first. */
  precedesError = false;
  /** A read callback has returned 0. */
  hasEnded = false;
  /** A filter that is put in front of this BIO while OpenSSL reads from it, to give the kept bytes first. */
  standIn: Pointer = 0;
  readonly #link: Link;
  readonly #own = new ByteQueue();
  /** After `buffer.pop()`, the buffer and its source share what the buffer had read ahead. The first to be read takes it. */
  #offer: { bytes: ByteQueue; source: Unread } | undefined;
  /** For a MemoryBio: the stretch of all bytes written that has no newline, so that `readLine` need not look there again. */
  #searched: { start: number; end: number } | undefined;
  #framing: Framing | undefined;

  constructor(link: Link) {
    this.#link = link;
  }

  /** How far `readPem` has looked for a block. */
  get framing(): Framing {
    this.#framing ??= new Framing();
    return this.#framing;
  }

  /** How many bytes are kept here. The next read starts with them. */
  get kept(): number {
    return this.#own.size + (this.#offer?.bytes.size ?? 0);
  }

  get keptNewlines(): number {
    return this.#own.newlines + (this.#offer?.bytes.newlines ?? 0);
  }

  /** The kept bytes, and those in a buffering filter. */
  get readAhead(): number {
    return this.kept + wasm().filter_input_size(this.#link.pointer);
  }

  /** Makes any offered bytes this BIO's alone. Returns all the kept bytes, to read or to add to. */
  claim(): ByteQueue {
    if (this.#offer !== undefined) this.#own.takeOver(this.#offer.bytes);
    this.#offer = undefined;
    if (this.#own.size === 0) this.precedesError = false;
    return this.#own;
  }

  /** A copy of the first kept bytes, followed by `more`. */
  peek(most: number, more: Uint8Array = new Uint8Array(0)): Bytes {
    const offered = this.#offer?.bytes.peek(most) ?? more.subarray(0, 0);
    const own = this.#own.peek(most - offered.length);
    return join([offered, own, more.subarray(0, most - offered.length - own.length)]);
  }

  /** Makes `bytes` the start of the next read. */
  giveBack(bytes: Uint8Array, precedesError: boolean): void {
    if (bytes.length === 0 || this.#link.freed) return;
    this.claim().prepend(bytes);
    this.precedesError = precedesError;
  }

  /** One BIO_read or BIO_gets, past the kept bytes. The caller must check whether it failed. */
  call(read: BioExports["bio_read"], out: Pointer, size: number): number {
    if (this.#nextWithoutStandIn() === undefined) return read(this.#link.pointer, out, size);
    return this.withStandIns(() => read(this.#link.pointer, out, size));
  }

  /** `call`, into the staging area. What it brought goes to `accept`, even if it then failed. */
  fetch(read: BioExports["bio_read"], size: number, accept: (data: Pointer, count: number) => void): number {
    const out = borrowStaging(size);
    let count = 0;
    try {
      count = this.call(read, out, size);
      if (count > 0) accept(out, count);
      return count;
    } finally {
      returnStaging(out, size, Math.max(count, 0));
      checked(count);
    }
  }

  /** `fetch`, to be kept. */
  keep(call: BioExports["bio_read"], size = STAGING_SIZE): number {
    return this.fetch(call, size, (data, count) => this.claim().append(view(bioModule, data, count)));
  }

  /** Runs a read with a stand-in before each later BIO that keeps bytes. Otherwise OpenSSL's filters would skip those. */
  withStandIns<Result>(operation: () => Result): Result {
    const below = this.#nextWithoutStandIn();
    if (below === undefined) return operation();
    below.standIn = checked(wasm().callback_new(ROLE_FILTER));
    wasm().bio_insert(below.standIn, below.#link.pointer);
    try {
      return this.withStandIns(operation);
    } finally {
      wasm().bio_pop(below.standIn);
      wasm().bio_free(below.standIn);
      below.standIn = 0;
    }
  }

  /** Answers for the stand-in. */
  answer(request: Request, out: Pointer, size: number): number {
    if (this.kept === 0 || (request !== REQUEST_READ && request !== REQUEST_GETS)) return ANSWER_PASS_ON;
    const bytes = request === REQUEST_GETS ? this.takeLine(size) : this.claim().take(size);
    copyIn(bioModule, out, bytes, bytes.length);
    bytes.fill(0);
    return bytes.length;
  }

  /** Kept bytes up to and including a newline. */
  takeLine(most: number): Bytes {
    return this.claim().take(Math.min(most, this.claim().lineSize() || most));
  }

  /** memory_line_size, for a MemoryBio whose `pending` bytes begin at `position`. */
  lineSizeInPlace(position: number, pending: number): number {
    const { start, end } = this.#searched ?? { start: 0, end: 0 };
    const size = wasm().memory_line_size(this.#link.pointer, position >= start ? Math.max(end - position, 0) : 0);
    this.#searched = { start: position, end: position + (size < 0 ? pending : Math.max(size - 1, 0)) };
    return size;
  }

  /** For a filter that was popped: offers what it had read ahead to the BIO that this came from. */
  offerTo(source: Unread): void {
    while (this.readAhead > this.kept) this.keep(wasm().bio_read, Math.min(this.readAhead - this.kept, STAGING_SIZE));
    if (this.kept === 0) return;
    const offer = { bytes: new ByteQueue(), source };
    offer.bytes.takeOver(this.claim());
    source.claim();
    this.#offer = source.#offer = offer;
  }

  /** Forgets all unread input, after a seek or a reset further down the chain. */
  drop(): void {
    // Once the source has moved, a popped filter must not give its old bytes either.
    if (this.#offer?.source === this) this.#offer.bytes.clear();
    this.release();
    this.hasEnded = false;
    this.#link.traits.dropInput?.(this.#link.pointer);
  }

  /** Wipes the bytes that are this BIO's alone. */
  release(): void {
    this.#offer = undefined;
    this.#own.clear();
  }

  #nextWithoutStandIn(): Unread | undefined {
    let below = this.#link.next;
    while (below !== null && (below.unread.kept === 0 || below.unread.standIn !== 0)) below = below.next;
    return below?.unread;
  }
}
