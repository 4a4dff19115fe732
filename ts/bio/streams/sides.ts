// A ReadableStream and a WritableStream over a BIO.

import { STAGING_SIZE } from "../../generated/abi.js";
import { sizeOf } from "../../runtime/arguments.js";
import type { Bytes } from "../../runtime/bytes.js";
import { BioError } from "../../runtime/error.js";
import type { Stop } from "../chain/stream-signals.js";
import type { Bio } from "../classes/bio.js";
import { MemoryBio } from "../classes/memory.js";
import { PairBio } from "../classes/pair.js";
import { shrunk, toInput } from "../wasm-memory/caller-bytes.js";
import { Waiter } from "./waiter.js";

/** A stream, and the means to fail it from outside. */
export interface Side<Stream> {
  stream: Stream;
  fail(reason: unknown): void;
}

/** Told once how a stream finished: with no `failure`, it ran to its end. */
export type Finish = (failure?: Stop) => void;

/** The two ways in which a stream ends. Only the first call reaches `record` and `onFinish`. */
function endings(
  waiter: Waiter,
  controller: () => { error(reason: unknown): void },
  record: Finish,
  onFinish: Finish,
): { finish: Finish; fail(reason: unknown): void } {
  let isFinished = false;
  const finish: Finish = (failure) => {
    if (isFinished) return;
    isFinished = true;
    record(failure);
    waiter.signals.wake();
    onFinish(failure);
  };
  const fail = (reason: unknown): void => {
    waiter.interrupt(reason);
    controller().error(reason);
    finish({ reason });
  };
  return { finish, fail };
}

export function readableSide(bio: Bio, onFinish: Finish): Side<ReadableStream<Bytes>> {
  const waiter = new Waiter(bio.link, "incoming");
  let controller: ReadableStreamDefaultController<Bytes>;
  waiter.signals.cancelled = undefined;
  const record: Finish = (failure) => {
    waiter.signals.cancelled = failure;
  };
  const { finish, fail } = endings(waiter, () => controller, record, onFinish);
  /** Reads and hands over in one step, so that no cancel can come between. Returns whether it met the end. */
  const deliver = (): boolean | null => {
    // The reader that asked has gone, and a chunk in the stream's queue would be lost to a cancel.
    if (!stream.locked) return false;
    bio.link.checkLive();
    const chunk = bio.read(bio.link.chain.readSize);
    if (chunk?.length) controller.enqueue(chunk);
    return chunk && chunk.length === 0;
  };
  const pull = async (): Promise<void> => {
    if (!(await waiter.until(deliver))) return;
    finish();
    controller.close();
  };
  const stream: ReadableStream<Bytes> = new ReadableStream<Bytes>(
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

export function writableSide(bio: Bio, onFinish: Finish): Side<WritableStream<Uint8Array | string>> {
  const waiter = new Waiter(bio.link, "outgoing");
  let controller: WritableStreamDefaultController;
  /** Of the chunks in the queue, as they were when given. */
  const sizes: number[] = [];
  waiter.signals.aborted = undefined;
  waiter.signals.openWriters++;
  const record: Finish = (failure) => {
    waiter.signals.openWriters--;
    if (failure !== undefined) waiter.signals.aborted = failure;
  };
  const { finish, fail } = endings(waiter, () => controller, record, onFinish);
  const failAndThrow = (reason: unknown): never => {
    fail(reason);
    throw reason;
  };
  const write = async (chunk: Uint8Array | string): Promise<void> => {
    const bytes = toInput(chunk, "chunk");
    const size = sizes.shift() || bytes.length;
    // In pieces, so that wasm memory does not depend on the size of the chunk.
    const piece = bio.link.chain.last.traits.datagram ? size : STAGING_SIZE;
    const writeFrom = (start: number): number | null => {
      if (sizeOf(bytes) < size) throw shrunk("chunk");
      return bio.write(bytes.subarray(start, Math.min(start + piece, size))) || null;
    };
    for (let done = 0; done < size; ) done += await waiter.until(() => writeFrom(done));
  };
  const close = async (): Promise<void> => {
    await waiter.until(() => tryFlush(bio));
    const sink = bio.link.chain.last.owner;
    if (sink instanceof MemoryBio || sink instanceof PairBio) sink.end();
    finish();
  };
  const stream = new WritableStream<Uint8Array | string>(
    {
      start: (given) => {
        controller = given;
        // abort() itself is called only after a blocked write has finished, which it never would.
        given.signal?.addEventListener("abort", () => waiter.interrupt(given.signal.reason));
      },
      write: (chunk) => write(chunk).catch(failAndThrow),
      close: () => close().catch(failAndThrow),
      abort: fail,
    },
    {
      // The one moment at which a chunk is seen before its writer goes on.
      size(chunk) {
        sizes.push((chunk as Uint8Array | undefined)?.byteLength ?? 0);
        return 1;
      },
    },
  );
  return { stream, fail };
}
