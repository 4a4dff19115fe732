import type { Bytes } from "../runtime/bytes.js";

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);
export const NEWLINE = 10;

/** Bytes that were read from OpenSSL but not handed over. The next read starts with them. */
export class Held {
  /** They came before an error, which reading on would only meet again. */
  byError = false;
  #buffer: Uint8Array = NO_BYTES;
  #start = 0;
  #end = 0;
  /** How many at the start are known to hold no newline. */
  #searched = 0;
  /** Bytes that come first, and belong to whichever of two BIOs reads them first. */
  #shared: { bytes: Uint8Array } | undefined;

  get length(): number {
    return this.#end - this.#start + (this.#shared?.bytes.length ?? 0);
  }

  /** For looking only: good until the next change. */
  get bytes(): Uint8Array {
    const own = this.#buffer.subarray(this.#start, this.#end);
    return this.#shared === undefined ? own : join([this.#shared.bytes, own]);
  }

  take(most: number): Bytes {
    this.claim();
    const taken = this.bytes.subarray(0, most).slice();
    this.#buffer.fill(0, this.#start, this.#start + taken.length);
    this.#start += taken.length;
    this.#searched = Math.max(this.#searched - taken.length, 0);
    if (this.length === 0) this.clear();
    return taken;
  }

  append(bytes: Uint8Array): void {
    if (this.#end + bytes.length > this.#buffer.length) this.#move(0, this.#end - this.#start + bytes.length);
    this.#buffer.set(bytes, this.#end);
    this.#end += bytes.length;
  }

  prepend(bytes: Uint8Array): void {
    this.claim();
    if (bytes.length > this.#start) this.#move(bytes.length, 0);
    this.#start -= bytes.length;
    this.#buffer.set(bytes, this.#start);
    this.#searched = 0;
  }

  /** The size of the first line with its newline, or 0 if there is none. */
  lineSize(): number {
    this.claim();
    const newline = this.bytes.indexOf(NEWLINE, this.#searched);
    this.#searched = newline < 0 ? this.length : newline;
    return newline + 1;
  }

  /** Offers all that this holds to `other` too, ahead of its own. */
  shareWith(other: Held): void {
    const shared = { bytes: this.take(this.length) };
    other.claim();
    this.#shared = other.#shared = shared;
  }

  /** Takes shared bytes for this side alone. */
  claim(): void {
    const shared = this.#shared;
    if (shared === undefined) return;
    this.#shared = undefined;
    this.prepend(shared.bytes);
    shared.bytes = NO_BYTES;
  }

  clear(): void {
    if (this.#end > this.#start) this.#buffer.fill(0, this.#start, this.#end);
    this.#buffer = NO_BYTES;
    this.#shared = undefined;
    this.#start = this.#end = this.#searched = 0;
    this.byError = false;
  }

  #move(roomBefore: number, roomAfter: number): void {
    const own = this.#buffer.subarray(this.#start, this.#end);
    this.#buffer = new Uint8Array(roomBefore + own.length + roomAfter);
    this.#buffer.set(own, roomBefore);
    this.#start = roomBefore;
    this.#end = roomBefore + own.length;
    own.fill(0);
  }
}

export function join(chunks: Uint8Array[]): Bytes {
  const whole = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    whole.set(chunk, offset);
    offset += chunk.length;
  }
  return whole;
}
