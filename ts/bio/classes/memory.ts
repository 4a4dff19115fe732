import { BIO_C_SET_BUF_MEM_EOF_RETURN, type Pointer } from "../../generated/abi.js";
import {
  checkAttached,
  checkFlag,
  checkInteger,
  checkOptions,
  LARGEST_SIZE,
  wrongType,
} from "../../runtime/arguments.js";
import type { Bytes } from "../../runtime/bytes.js";
import { BioError } from "../../runtime/error.js";
import { copyIn, copyInto, copyOut, view } from "../../runtime/memory/heap.js";
import { NEWLINE } from "../chain/byte-queue.js";
import { checkLineSize, decodeLine } from "../chain/lines.js";
import type { Link } from "../chain/link.js";
import { NewBio, newBioHolding } from "../chain/new-bio.js";
import { seek, tell } from "../chain/position.js";
import type { Traits } from "../chain/traits.js";
import type { PemBlock } from "../pem/decode.js";
import { readPemInPlace } from "../pem/read.js";
import { Block, isWasmView } from "../wasm-memory/block.js";
import { checkNotData, toInput } from "../wasm-memory/caller-bytes.js";
import { checked } from "../wasm-memory/failure.js";
import { type Input, inputOf } from "../wasm-memory/input.js";
import { bioModule, wasm } from "../wasm-memory/module.js";
import { countSecureBio, startSecureHeap } from "../wasm-memory/secure-heap.js";
import { WasmBuffer } from "../wasm-memory/wasm-buffer.js";
import { Bio } from "./bio.js";

/** The options of `new MemoryBio`. */
export interface MemoryBioOptions {
  /** The most unread bytes it may hold. A write that would pass this throws BUFFER_TOO_SMALL and changes nothing. */
  maxSize?: number | undefined;
  /** Keep the data on OpenSSL's secure heap. */
  secure?: boolean | undefined;
  /** `reset()` rewinds to where the last write left it, and clears nothing. */
  keepOnReset?: boolean | undefined;
}

const MEMORY: Partial<Traits> = { seeking: "memory", hasLines: true, queue: true };

function readWrite(options: MemoryBioOptions | undefined): NewBio {
  const { maxSize, secure, keepOnReset } = checkNotData(options, "use MemoryBio.from");
  const limit = maxSize === undefined ? -1 : checkInteger(maxSize, "maxSize");
  const keep = checkFlag(keepOnReset, "keepOnReset");
  if (checkFlag(secure, "secure")) startSecureHeap();
  const made = new NewBio(wasm().memory_new(Number(secure === true), limit, Number(keep)), MEMORY);
  if (secure) made.traits.release = countSecureBio();
  return made;
}

/** The bytes in the BUF_MEM, without those that a popped filter has handed back. */
function pendingIn(link: Link): number {
  return wasm().memory_pending(link.checkLive());
}

/** BIO_s_mem: a queue of bytes. */
export class MemoryBio extends Bio {
  #readOnly = false;

  constructor(options?: MemoryBioOptions);
  /** @internal */
  constructor(made: NewBio);
  constructor(options?: MemoryBioOptions | NewBio) {
    super(options instanceof NewBio ? options : readWrite(options));
  }

  /** A read-only BIO. A WasmBuffer is read in place and stays allocated as long as the BIO; other data is copied. */
  static from(data: Uint8Array | ArrayBufferLike | string | WasmBuffer): MemoryBio {
    let block: Block;
    if (data instanceof WasmBuffer) {
      block = data.block.retain();
    } else {
      const bytes = toInput(data);
      block = Block.allocate(bytes.length);
      copyIn(bioModule, block.pointer, bytes, block.size);
    }
    const pointer = wasm().memory_new_read_only(block.pointer, block.size);
    const bio = new MemoryBio(newBioHolding(block, pointer, MEMORY));
    bio.#readOnly = true;
    return bio;
  }

  /** A read-write BIO that takes over `buffer` as its contents, with no copy. `buffer` then counts as freed. */
  static adopt(buffer: WasmBuffer, options?: Omit<MemoryBioOptions, "secure">): MemoryBio {
    if (!(buffer instanceof WasmBuffer)) throw wrongType("buffer", "a WasmBuffer", buffer);
    const { maxSize, keepOnReset, secure } = checkOptions<MemoryBioOptions>(options);
    const { block } = buffer;
    if (secure && !block.secure)
      throw new BioError("UNSUPPORTED", "A secure BIO can't adopt ordinary memory: write the bytes to it");
    if (block.shared) throw new BioError("IN_USE", "Another BIO is using that WasmBuffer: free it first");
    if (maxSize !== undefined && block.size > checkInteger(maxSize, "maxSize")) {
      throw new BioError("BUFFER_TOO_SMALL", "That WasmBuffer is larger than maxSize", { required: block.size });
    }
    const bio = new MemoryBio({ maxSize, keepOnReset, secure: block.secure });
    // The use retained here is the BIO's, which frees the storage itself.
    block.retain().revokeViews();
    buffer.free();
    wasm().memory_adopt(bio.link.pointer, block.storage, block.pointer, block.size);
    return bio;
  }

  /** Hands over the unread bytes with no copy, and leaves this BIO empty. The buffer outlives it. */
  detach(): WasmBuffer {
    const { link } = this;
    link.checkIdle();
    if (this.#readOnly)
      throw new BioError("READ_ONLY", "A read-only BIO does not own its bytes: use peek() for a copy");
    if (link.unread.kept > 0) throw new BioError("IN_USE", "A popped filter has handed bytes back: read them first");
    return new WasmBuffer(link.run(() => Block.from((span) => wasm().memory_detach(link.pointer, span))));
  }

  /** A copy of the unread bytes, which stay unread. */
  peek(max: number = LARGEST_SIZE): Bytes {
    const { link } = this;
    const size = Math.min(checkInteger(max, "max"), pendingIn(link));
    const inPlace = copyOut(bioModule, wasm().memory_unread(link.pointer), size);
    return link.unread.kept === 0 ? inPlace : link.unread.peek(max, inPlace);
  }

  /** From now on, empty means the end. */
  end(): void {
    this.setEofReturn(0);
  }

  /** BIO_set_mem_eof_return: with 0, empty means the end; with a negative value, retry. */
  setEofReturn(value: number): void {
    this.link.change(BIO_C_SET_BUF_MEM_EOF_RETURN, checkInteger(value, "value", -LARGEST_SIZE, 0));
  }

  /** The read position. A write drops what has been read, and so makes it 0. */
  tell(): number {
    return tell(this.link);
  }

  /** Moves the read position, to at most the end of the data. */
  seek(position: number): void {
    seek(this.link, position);
  }

  override read(max?: number): Bytes | null {
    const most = max === undefined ? LARGEST_SIZE : checkInteger(max, "max");
    const size = Math.min(most, pendingIn(this.link));
    if (size === 0 || this.link.unread.kept > 0) return super.read(max);
    const out = new Uint8Array(size);
    this.readInto(out);
    return out;
  }

  override readInto(out: Uint8Array | ArrayBufferLike): number | null {
    const size = Math.min(this.#roomIn(out), pendingIn(this.link));
    if (size === 0) return super.readInto(out);
    const pointer = this.#enter();
    copyInto(bioModule, out as Uint8Array, 0, wasm().memory_unread(pointer), size);
    wasm().memory_consume(pointer, size);
    return this.#leave(size);
  }

  override getsInto(out: Uint8Array | ArrayBufferLike): number | null {
    const most = Math.min(this.#roomIn(out) - 1, pendingIn(this.link));
    if (most <= 0) return super.getsInto(out);
    const pointer = this.#enter();
    const line = wasm().memory_unread(pointer);
    const size = wasm().memory_take_line(pointer, most);
    copyInto(bioModule, out as Uint8Array, 0, line, size);
    (out as Uint8Array)[size] = 0;
    return this.#leave(size);
  }

  /** @internal Looks in place, so that half a line stays where it is. */
  protected override readWholeLine(max: number): string | null {
    const { link } = this;
    if (link.unread.kept > 0) return super.readWholeLine(max);
    return link.run(() => {
      const pending = pendingIn(link);
      const size = link.unread.lineSizeInPlace(this.bytesWritten - pending, pending);
      checkLineSize(size < 0 ? pending : size, max);
      if (size < 0) return null;
      const bytes = view(bioModule, wasm().memory_unread(link.pointer), size);
      if (bytes.at(-1) !== NEWLINE) link.chain.checkWhole();
      const line = decodeLine(bytes);
      wasm().memory_consume(link.pointer, size);
      return line;
    });
  }

  /** @internal */
  protected override readWholeBlock(): PemBlock | null {
    return this.link.unread.kept > 0 ? super.readWholeBlock() : readPemInPlace(this.link, this.bytesWritten);
  }

  /** @internal */
  protected override writeBytes(input: Input): number {
    const { size } = input;
    // One byte is enough for OpenSSL to refuse.
    if (this.#readOnly) return super.writeBytes(inputOf(new Uint8Array(Math.min(size, 1))));
    if (size === 0) return super.writeBytes(input);
    const pointer = this.#enter();
    input.copyTo(checked(wasm().memory_reserve(pointer, size)), size);
    wasm().memory_commit(pointer, size);
    return this.#leave(size);
  }

  /** How much can be copied straight from the BUF_MEM into `out`. Anything but a plain array takes the general way. */
  #roomIn(out: unknown): number {
    const isPlain = out instanceof Uint8Array && !isWasmView(out) && this.link.unread.kept === 0;
    return isPlain ? checkAttached(out, "out").length : 0;
  }

  /** With `#leave`, all that is needed of `link.run` where no callback can run. */
  #enter(): Pointer {
    const { link } = this;
    link.checkIdle();
    link.chain.stuckReported = false;
    return link.pointer;
  }

  #leave(count: number): number {
    this.link.chain.wake();
    return count;
  }
}
