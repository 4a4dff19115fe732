import { BIO_CTRL_WPENDING, BIO_FLAGS_READ, BIO_FLAGS_SHOULD_RETRY, BIO_FLAGS_WRITE } from "../../generated/abi.js";
import { encodePem, type PemOptions } from "../../pem/format.js";
import { checkFlag, checkInteger, checkOptions, LARGEST_SIZE, wrongType } from "../../runtime/arguments.js";
import type { Bytes } from "../../runtime/bytes.js";
import { BioError } from "../../runtime/error.js";
import { readCString } from "../../runtime/memory/heap.js";
import type { TimeInput } from "../../time/asn1-time.js";
import { type FormatOptions, flagsFor } from "../../time/print.js";
import { flush, free, pop, push } from "../chain/joining.js";
import { gets, getsInto, readLine } from "../chain/lines.js";
import { Link } from "../chain/link.js";
import { NewBio } from "../chain/new-bio.js";
import { isAtEnd, reset } from "../chain/position.js";
import { read, readInto } from "../chain/reading.js";
import { write } from "../chain/writing.js";
import type { PemBlock } from "../pem/decode.js";
import { readPem } from "../pem/read.js";
import { CallerBuffer, noteWritten } from "../wasm-memory/caller-bytes.js";
import { dispose } from "../wasm-memory/dispose.js";
import { type Input, inputOf, PrintedTime } from "../wasm-memory/input.js";
import { bioModule, wasm } from "../wasm-memory/module.js";

export function linkOf(bio: unknown, name: string): Link {
  if (!(bio instanceof Bio)) throw wrongType(name, "a Bio", bio);
  return bio.link;
}

function bioOf(link: Link | null): Bio | null {
  return link === null ? null : (link.owner as Bio);
}

/** One of OpenSSL's BIOs: a source, a sink, or a filter in front of one. */
export abstract class Bio {
  readonly #link: Link;

  /** @internal */
  protected constructor(made: NewBio) {
    if (!(made instanceof NewBio))
      throw new TypeError("This BIO can't be made with new; for a BIO of your own, use CallbackBio or CallbackFilter");
    this.#link = new Link(this, made.pointer, made.traits, made.host);
  }

  /** @internal */
  get link(): Link {
    return this.#link;
  }

  /** Returns the bytes taken: fewer than given only when `shouldRetry`. A string is written as UTF-8. */
  write(data: Uint8Array | ArrayBufferLike | string): number {
    let input: Input;
    try {
      input = inputOf(data);
    } catch (error) {
      noteWritten(error, 0);
      throw error;
    }
    return this.#writeInput(input);
  }

  /** `write` for text. Datagram BIOs have no puts. */
  puts(text: string): number {
    if (typeof text !== "string") throw wrongType("text", "a string", text);
    this.#link.checkLive();
    if (this.#link.traits.datagram) throw new BioError("UNSUPPORTED", "A datagram BIO has no puts: use write");
    return this.write(text);
  }

  /** ASN1_TIME_print_ex on this BIO. Returns the bytes taken, as `write` does. A bad time writes nothing. */
  printTime(time: TimeInput, options?: FormatOptions): number {
    return this.#writeInput(new PrintedTime(time, flagsFor(options)));
  }

  /** Writes the text of `formatPem`, as `write` would. A bad label or header writes nothing. */
  writePem(label: string, data: Uint8Array | ArrayBufferLike, options?: PemOptions): number {
    const text = encodePem(label, data, options);
    try {
      return this.write(text);
    } finally {
      text.fill(0);
    }
  }

  /** Returns the bytes read; 0 at the end; null if there are none yet. */
  readInto(out: Uint8Array | ArrayBufferLike): number | null {
    const output = new CallerBuffer(out);
    try {
      return this.#link.runReading(() => readInto(this.#link, output));
    } finally {
      output.release();
    }
  }

  /** A copy of up to `max` bytes, or of all that are there. Empty at the end; null if there are none yet. */
  read(max?: number): Bytes | null {
    return read(this.#link, max === undefined ? max : checkInteger(max, "max"));
  }

  /**
   * BIO_gets(bio, out, out.length): stores bytes up to and including a newline, then a NUL.
   * Returns their count without the NUL; 0 at the end; null if there are none yet. After a throw `out` is unchanged.
   *
   * @param out - Your buffer, which takes `out.length - 1` bytes of the line at most.
   * @throws {BioError} UNSUPPORTED if the BIO has no gets; BUFFER_TOO_SMALL if `out` is empty.
   * @example
   * ```js
   * import { MemoryBio } from "openssl-bio";
   *
   * const bio = MemoryBio.from("one\ntwo");
   * console.log(bio.getsInto(new Uint8Array(80))); // 4
   * bio.free();
   * ```
   */
  getsInto(out: Uint8Array | ArrayBufferLike): number | null {
    const output = new CallerBuffer(out);
    try {
      return this.#link.runReading(() => getsInto(this.#link, output));
    } finally {
      output.release();
    }
  }

  /**
   * Text up to and including a newline, of `max` bytes at most; unlike C's size, `max` counts no NUL. Empty at the
   * end; null if there is none yet. It gives half a line if the rest has not come: see `readLine`.
   */
  gets(max: number = LARGEST_SIZE): string | null {
    checkInteger(max, "max", 1);
    return this.#link.runReading(() => gets(this.#link, max));
  }

  /** A whole line with its newline, or the last one at the end. Empty at the end; null if none is whole yet. */
  readLine(max: number = LARGEST_SIZE): string | null {
    return this.readWholeLine(checkInteger(max, "max", 1));
  }

  /**
   * PEM_read_bio: the next block of any label, passing over the text in front of it. Returns null and takes nothing
   * if no block is whole yet, when `shouldRetry` is true, and at the end.
   *
   * @throws {BioError} BAD_PEM if the block is corrupt or cut off, and the next call goes on after it; INPUT_TOO_LARGE past 64 MiB.
   * @example
   * ```js
   * import { readFileSync } from "node:fs";
   * import { MemoryBio } from "openssl-bio";
   *
   * const bio = MemoryBio.from(readFileSync("list.crl"));
   * console.log(bio.readPem().label); // X509 CRL
   * bio.free();
   * ```
   */
  readPem(): PemBlock | null {
    return this.readWholeBlock();
  }

  /** Sends on all that filters hold. Throws WOULD_BLOCK if the sink can't take it yet; nothing is lost. */
  flush(): void {
    flush(this.#link);
  }

  /** BIO_reset, down the chain. */
  reset(): void {
    reset(this.#link);
  }

  /** BIO_pending: bytes waiting to be read. Through a base64 filter it may be more than that, but never less. */
  get pending(): number {
    return this.#link.pending;
  }

  /** BIO_wpending: nonzero while written bytes wait to go on. */
  get writePending(): number {
    return Math.max(this.#link.ask(BIO_CTRL_WPENDING), 0);
  }

  /** BIO_eof: whether nothing is left to read. An empty MemoryBio says so even if more may be written. */
  get eof(): boolean {
    return isAtEnd(this.#link);
  }

  /** Whether the last call did less than it was asked to, and can be repeated later. */
  get shouldRetry(): boolean {
    return this.#hasFlag(BIO_FLAGS_SHOULD_RETRY);
  }

  /** Whether the retry waits for data to read. */
  get shouldRead(): boolean {
    return this.#hasFlag(BIO_FLAGS_READ);
  }

  /** Whether the retry waits for room to write. */
  get shouldWrite(): boolean {
    return this.#hasFlag(BIO_FLAGS_WRITE);
  }

  /** BIO_number_read, which does not count `gets`. */
  get bytesRead(): number {
    return wasm().bio_count(this.#link.checkLive(), 0);
  }

  /** BIO_number_written: how many bytes this BIO has taken. */
  get bytesWritten(): number {
    return wasm().bio_count(this.#link.checkLive(), 1);
  }

  /** BIO_method_name, such as "memory buffer". */
  get methodName(): string {
    return readCString(bioModule, wasm().bio_method_name(this.#link.checkLive()));
  }

  /** BIO_method_type: one of OpenSSL's BIO_TYPE numbers. */
  get methodType(): number {
    return wasm().bio_method_type(this.#link.checkLive());
  }

  /** The BIO that follows this one in its chain, or null. */
  get next(): Bio | null {
    this.#link.checkLive();
    return bioOf(this.#link.next);
  }

  /** Adds `next` at the end of this chain, which then owns it. */
  push(next: Bio): this {
    push(this.#link, linkOf(next, "next"));
    return this;
  }

  /** Flushes, takes this BIO out of its chain, and returns the one that followed it, which gets back any input read ahead. */
  pop(options?: { flush?: boolean | undefined }): Bio | null {
    return bioOf(pop(this.#link, checkFlag(checkOptions(options).flush, "flush", true)));
  }

  /**
   * Flushes, then frees the whole chain that this BIO is in. A flush callback is not run again unless there was a
   * write since. If the flush fails it still frees, and then throws, unless the chain's last call was a write or a
   * flush that threw already. A second call does nothing.
   */
  free(): void {
    free(this.#link, true);
  }

  /** @internal */
  protected writeBytes(input: Input): number {
    return write(this.#link, input);
  }

  /** @internal */
  protected readWholeLine(max: number): string | null {
    return readLine(this.#link, max);
  }

  /** @internal */
  protected readWholeBlock(): PemBlock | null {
    return readPem(this.#link);
  }

  /** Calls `free()` at the end of a `using` block. */
  [dispose](): void {
    this.free();
  }

  #writeInput(input: Input): number {
    try {
      return this.writeBytes(input);
    } catch (error) {
      noteWritten(error, input.written);
      throw error;
    } finally {
      input.release();
    }
  }

  #hasFlag(flag: number): boolean {
    return (wasm().bio_retry_flags(this.#link.checkLive()) & flag) !== 0;
  }
}
