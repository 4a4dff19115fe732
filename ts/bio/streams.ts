// Web Streams over BIOs.
import { BIO_CTRL_PENDING, STAGING_SIZE } from "../generated/abi.js";
import { checkFlag, checkOptions } from "../runtime/arguments.js";
import { BioError } from "../runtime/error.js";
import { type Bio, linkOf } from "./bio.js";
import { free } from "./chain.js";
import { toInput } from "./input.js";
import { MemoryBio } from "./memory.js";
import { PairBio } from "./pair.js";
import { Waiter } from "./waiter.js";

// The consumer's own stream types, where their project has any.
type ByteReadable = typeof globalThis extends { Blob: { prototype: { stream(): infer Stream } } } ? Stream : unknown;
type ByteWritable = typeof globalThis extends { WritableStream: { prototype: infer Stream } } ? Stream : unknown;

export interface StreamOptions {
  /** Free the BIO once the stream has ended, failed or been cancelled. By default that is left to you. */
  autoFree?: boolean | undefined;
}

/** A stream, and the means to fail it from outside. */
interface Side<Stream> {
  stream: Stream;
  fail(reason: unknown): void;
}

/** Told how a stream finished: with no `failure`, it ran to its end. */
type Finish = (failure?: { reason: unknown }) => void;

function readableSide(bio: Bio, finish: Finish): Side<ReadableStream<Uint8Array>> {
  const waiter = new Waiter(bio.link);
  let controller: ReadableStreamDefaultController<Uint8Array>;
  const fail = (reason: unknown): void => {
    if (!waiter.stop(reason)) return;
    controller.error(reason);
    finish({ reason });
  };
  const readChunk = (): Uint8Array | null => {
    const { last } = bio.link;
    return bio.read(last.traits.datagram ? Math.max(STAGING_SIZE, last.ctrl(BIO_CTRL_PENDING)) : STAGING_SIZE);
  };
  const pull = async (): Promise<void> => {
    const chunk = await waiter.until(readChunk);
    if (chunk.length > 0) return controller.enqueue(chunk);
    finish();
    controller.close();
  };
  const stream = new ReadableStream<Uint8Array>(
    {
      start: (given) => {
        controller = given;
      },
      pull: () => pull().catch(fail),
      cancel: fail,
    },
    // Nothing is read ahead, so cancelling takes no bytes from the BIO.
    { highWaterMark: 0 },
  );
  return { stream, fail };
}

function tryFlush(bio: Bio): true | null {
  try {
    bio.flush();
    return true;
  } catch (error) {
    if (error instanceof BioError && error.code === "WOULD_BLOCK") return null;
    throw error;
  }
}

function writableSide(bio: Bio, finish: Finish): Side<WritableStream<Uint8Array | string>> {
  const waiter = new Waiter(bio.link);
  let controller: WritableStreamDefaultController;
  const fail = (reason: unknown): void => {
    if (!waiter.stop(reason)) return;
    controller.error(reason);
    finish({ reason });
  };
  const failAndThrow = (reason: unknown): never => {
    fail(reason);
    throw reason;
  };
  const write = async (chunk: Uint8Array | string): Promise<void> => {
    const bytes = toInput(chunk, "chunk");
    // In pieces, so that wasm memory does not depend on the size of the chunk.
    const piece = bio.link.last.traits.datagram ? bytes.length : STAGING_SIZE;
    for (let done = 0; done < bytes.length; ) {
      done += await waiter.until(() => bio.write(bytes.subarray(done, done + piece)) || null);
    }
  };
  const close = async (): Promise<void> => {
    await waiter.until(() => tryFlush(bio));
    const sink = bio.link.last.bio;
    if (sink instanceof MemoryBio || sink instanceof PairBio) sink.end();
    finish();
  };
  const stream = new WritableStream<Uint8Array | string>({
    start: (given) => {
      controller = given;
      // abort() itself is called only after a blocked write has finished, which it never would.
      given.signal?.addEventListener("abort", () => waiter.interrupt(given.signal.reason));
    },
    write: (chunk) => write(chunk).catch(failAndThrow),
    close: () => close().catch(failAndThrow),
    abort: fail,
  });
  return { stream, fail };
}

function finishFor(bio: Bio, options: StreamOptions | undefined): Finish {
  const link = linkOf(bio, "bio");
  link.checkIdle();
  link.checkSink();
  const autoFree = checkFlag(checkOptions(options).autoFree, "autoFree");
  return (failure) => {
    if (autoFree) free(link, failure === undefined);
  };
}

/** A ReadableStream of what `bio` has. While the BIO asks for a retry, the stream waits. */
export function toReadableStream(bio: Bio, options?: StreamOptions): ByteReadable {
  return readableSide(bio, finishFor(bio, options)).stream as ByteReadable;
}

/** A WritableStream of bytes or strings. Closing it flushes, then calls `end()` on a MemoryBio or PairBio sink. */
export function toWritableStream(bio: Bio, options?: StreamOptions): ByteWritable {
  return writableSide(bio, finishFor(bio, options)).stream;
}

/**
 * Passes a stream through filters that have no sink, for `pipeThrough`. Data is written through
 * them (base64 encodes) unless `direction` is "read" (it decodes). The stream frees the filters.
 */
export function toTransformStream(
  filters: Bio,
  options?: { direction?: "write" | "read" | undefined },
): { readable: ByteReadable; writable: ByteWritable } {
  const { direction = "write" } = checkOptions(options);
  if (direction !== "write" && direction !== "read") throw new TypeError('direction must be "write" or "read"');
  linkOf(filters, "filters");
  const [near, far] = PairBio.create({ bufferSize: 2 * STAGING_SIZE });
  try {
    filters.push(near);
  } catch (error) {
    near.free();
    far.free();
    throw error;
  }
  const [input, output] = direction === "write" ? [filters, far] : [far, filters];
  const finishing =
    (bio: Bio): Finish =>
    (failure) => {
      // The other side must fail too, or a cut-off stream would look complete.
      if (failure !== undefined) for (const side of [readable, writable]) side.fail(failure.reason);
      free(bio.link, false);
    };
  const readable = readableSide(output, finishing(output));
  const writable = writableSide(input, finishing(input));
  return { readable: readable.stream as ByteReadable, writable: writable.stream };
}
