import { type Pointer, STAGING_SIZE } from "../../generated/abi.js";
import { copyInto, readByte, view } from "../../runtime/memory/heap.js";
import { checked } from "../wasm-memory/failure.js";
import { bioModule, wasm } from "../wasm-memory/module.js";
import { borrowStaging, returnStaging } from "../wasm-memory/staging.js";
import { ByteQueue } from "./byte-queue.js";
import type { Unread } from "./unread.js";

/** The pieces of one line, which reach the caller only once nothing more can fail. The last stays where OpenSSL has put it. */
export class Line {
  /** How many more bytes it may take. */
  left: number;
  /** It is 0 while the line is empty. */
  lastByte = 0;
  #earlier: ByteQueue | undefined;
  readonly #room: Pointer;
  readonly #roomSize: number;
  #pieceSize = 0;

  constructor(max: number) {
    this.left = max;
    this.#roomSize = Math.min(max + 1, STAGING_SIZE);
    this.#room = borrowStaging(this.#roomSize);
  }

  get size(): number {
    return (this.#earlier?.size ?? 0) + this.#pieceSize;
  }

  /** The most that `fetch` can bring. */
  get nextSize(): number {
    return Math.min(this.left, this.#roomSize - 1);
  }

  /** Good until the next call into wasm. */
  get bytes(): Uint8Array {
    return this.#earlier === undefined ? view(bioModule, this.#room, this.#pieceSize) : this.#emptyRoom().peek();
  }

  /** Takes the bytes that `unread` keeps, up to and including a newline. */
  takeKept(unread: Unread): void {
    const bytes = unread.takeLine(this.left);
    this.#emptyRoom().append(bytes);
    this.left -= bytes.length;
    this.lastByte = bytes.at(-1) ?? this.lastByte;
    bytes.fill(0);
  }

  /** One BIO_gets. What it brought stays in the line, even if it then failed. */
  fetch(unread: Unread): number {
    if (this.#pieceSize > 0) this.#emptyRoom();
    const count = unread.call(wasm().bio_gets, this.#room, this.nextSize + 1);
    if (count > 0) {
      this.#pieceSize = count;
      this.left -= count;
      this.lastByte = readByte(bioModule, this.#room + count - 1);
    }
    return checked(count);
  }

  copyTo(out: Uint8Array): void {
    if (this.#earlier !== undefined) out.set(this.#earlier.peek());
    copyInto(bioModule, out, this.#earlier?.size ?? 0, this.#room, this.#pieceSize);
  }

  /** Wipes it. */
  release(): void {
    this.#earlier?.clear();
    returnStaging(this.#room, this.#roomSize, this.#pieceSize);
  }

  #emptyRoom(): ByteQueue {
    const piece = view(bioModule, this.#room, this.#pieceSize);
    this.#earlier ??= new ByteQueue();
    this.#earlier.append(piece);
    piece.fill(0);
    this.#pieceSize = 0;
    return this.#earlier;
  }
}
