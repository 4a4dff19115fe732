// What a write takes its bytes from: a caller's array, a caller's text, or a printed time.
import { type Pointer, STAGING_SIZE, TIME_SCRATCH_PRINTED } from "../../generated/abi.js";
import { sizeOf } from "../../runtime/arguments.js";
import { copyIn } from "../../runtime/memory/heap.js";
import { running } from "../../runtime/module/module.js";
import { utf8Encoder } from "../../runtime/text.js";
import { printToScratch } from "../../time/printing.js";
import { inScratch } from "../../time/scratch.js";
import { Block, isWasmView } from "./block.js";
import { CallerBuffer, checkData, checkSurrogates, shrunk } from "./caller-bytes.js";
import { bioModule } from "./module.js";

/** Bytes that are read in pieces, while linear memory may grow and callbacks may run. */
export interface Input {
  readonly size: number;
  /** How much of it a BIO has taken, which stays true when a write throws. */
  written: number;
  /** Copies the first `size` of the bytes that are not yet written. */
  copyTo(pointer: Pointer, size: number): void;
  release(): void;
}

function after(count: number, bytes: Uint8Array): Uint8Array {
  return count === 0 ? bytes : bytes.subarray(count);
}

class CallerData implements Input {
  readonly size: number;
  written = 0;
  readonly #bytes: Uint8Array;
  readonly #inWasm: CallerBuffer | undefined;

  constructor(data: unknown) {
    const bytes = checkData(data, "data");
    const isView = isWasmView(bytes);
    this.size = bytes.length;
    this.#inWasm = isView && Block.under(bytes) !== undefined ? new CallerBuffer(bytes) : undefined;
    this.#bytes = isView && this.#inWasm === undefined ? new Uint8Array(bytes) : bytes;
  }

  copyTo(pointer: Pointer, size: number): void {
    const bytes = this.#inWasm?.bytes ?? this.#bytes;
    if (sizeOf(bytes) < this.size) throw shrunk("data");
    copyIn(bioModule, pointer, after(this.written, bytes), size);
  }

  release(): void {
    this.#inWasm?.release();
  }
}

/** A UTF-16 code unit takes this many bytes of UTF-8 at most. */
const MOST_BYTES = 3;

/** The array that the last text has left, wiped. A new one would cost more than all the rest of a write. */
let spare: Uint8Array | undefined;

class CallerText implements Input {
  readonly size: number;
  written = 0;
  readonly #room: Uint8Array;

  constructor(text: string) {
    const most = MOST_BYTES * text.length;
    this.#room = spare !== undefined && spare.length >= most ? spare : new Uint8Array(most);
    // A callback may write other text before this is all written.
    spare = undefined;
    this.size = utf8Encoder().encodeInto(text, this.#room).written;
    // Text that takes one byte a character is ASCII.
    if (this.size > text.length) checkSurrogates(text, "data");
  }

  copyTo(pointer: Pointer, size: number): void {
    copyIn(bioModule, pointer, after(this.written, this.#room), size);
  }

  release(): void {
    this.#room.fill(0, 0, this.size);
    if (this.#room.length <= STAGING_SIZE) spare = this.#room;
  }
}

/**
 * What ASN1_TIME_print_ex has printed in the BIOs' own module. A callback may print there too, but a
 * write this short is copied in one piece, before any callback runs.
 */
export class PrintedTime implements Input {
  readonly size: number;
  written = 0;

  constructor(time: unknown, flags: number) {
    this.size = printToScratch(bioModule, time, flags);
  }

  copyTo(pointer: Pointer, size: number): void {
    const start = inScratch(bioModule, TIME_SCRATCH_PRINTED) + this.written;
    running(bioModule).HEAPU8.copyWithin(pointer, start, start + size);
  }

  release(): void {}
}

export function inputOf(data: unknown): Input {
  return typeof data === "string" ? new CallerText(data) : new CallerData(data);
}
