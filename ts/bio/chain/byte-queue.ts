import type { Bytes } from "../../runtime/bytes.js";

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);
export const NEWLINE = 10;

function newlinesIn(bytes: Uint8Array): number {
  let count = 0;
  for (let at = bytes.indexOf(NEWLINE); at >= 0; at = bytes.indexOf(NEWLINE, at + 1)) count++;
  return count;
}

/** Bytes in order, at a constant cost for each. What leaves it is wiped, since it may be a secure BIO's. */
export class ByteQueue {
  /** Counted as bytes come and go, so that asking costs nothing. */
  newlines = 0;
  /** How often its start has moved. While this stays the same, the bytes have only grown at their end. */
  changes = 0;
  #buffer: Uint8Array = NO_BYTES;
  #start = 0;
  #end = 0;
  /** How many at the start are known to hold no newline. */
  #searched = 0;

  get size(): number {
    return this.#end - this.#start;
  }

  /** Good until the next change. */
  peek(most = this.size): Uint8Array {
    return this.#buffer.subarray(this.#start, this.#start + Math.min(most, this.size));
  }

  take(most = this.size): Bytes {
    const taken = this.peek(most).slice();
    this.#buffer.fill(0, this.#start, this.#start + taken.length);
    this.#start += taken.length;
    this.changes++;
    this.newlines -= newlinesIn(taken);
    this.#searched = Math.max(this.#searched - taken.length, 0);
    if (this.size === 0) this.#move(0, 0);
    return taken;
  }

  append(bytes: Uint8Array): void {
    if (this.#end + bytes.length > this.#buffer.length) this.#move(0, this.size + bytes.length);
    this.#buffer.set(bytes, this.#end);
    this.#end += bytes.length;
    this.newlines += newlinesIn(bytes);
  }

  prepend(bytes: Uint8Array): void {
    if (bytes.length > this.#start) this.#move(this.size + bytes.length, 0);
    this.#start -= bytes.length;
    this.changes++;
    this.#buffer.set(bytes, this.#start);
    const added = newlinesIn(bytes);
    this.newlines += added;
    this.#searched = added > 0 ? 0 : this.#searched + bytes.length;
  }

  /** Moves all that `other` holds to the front of this queue. */
  takeOver(other: ByteQueue): void {
    this.prepend(other.peek());
    other.clear();
  }

  clear(): void {
    if (this.size === 0) return;
    this.#buffer.fill(0, this.#start, this.#end);
    this.#buffer = NO_BYTES;
    this.#start = this.#end = this.#searched = this.newlines = 0;
    this.changes++;
  }

  /** The size of the first line with its newline, or 0 if there is none. */
  lineSize(): number {
    const newline = this.peek().indexOf(NEWLINE, this.#searched);
    this.#searched = newline < 0 ? this.size : newline;
    return newline + 1;
  }

  #move(roomBefore: number, roomAfter: number): void {
    const bytes = this.peek();
    const size = roomBefore + bytes.length + roomAfter;
    this.#buffer = size === 0 ? NO_BYTES : new Uint8Array(size);
    this.#buffer.set(bytes, roomBefore);
    this.#start = roomBefore;
    this.#end = roomBefore + bytes.length;
    bytes.fill(0);
  }
}

export function join(chunks: Uint8Array[]): Bytes {
  const whole = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    whole.set(chunk, offset);
    offset += chunk.length;
  }
  return whole;
}
