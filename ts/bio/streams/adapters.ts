// Web Streams over BIOs.
import { STAGING_SIZE } from "../../generated/abi.js";
import { checkFlag, checkOptions } from "../../runtime/arguments.js";
import type { Bytes } from "../../runtime/bytes.js";
import { free } from "../chain/joining.js";
import { type Bio, linkOf } from "../classes/bio.js";
import { PairBio } from "../classes/pair.js";
import { type Finish, readableSide, writableSide } from "./sides.js";

// The consumer's own stream types. Workers' are not properties of globalThis, so they are named directly.
// Where a project has none, the errors are hidden and the result would be `any`, which OrUnknown mends before TypeScript 7.
type OrUnknown<Stream> = 0 extends 1 & Stream ? unknown : Stream;
// biome-ignore lint/suspicious/noTsIgnore: there is an error only in some projects
/** @ts-ignore */
type ByteReadable = OrUnknown<ReadableStream<Bytes>>;
// biome-ignore lint/suspicious/noTsIgnore: likewise
/** @ts-ignore */
type ByteWritable = OrUnknown<WritableStream>;

/** The options of `toReadableStream` and `toWritableStream`. */
export interface StreamOptions {
  /** Free the BIO once all of its streams have ended, failed or been cancelled. By default that is left to you. */
  autoFree?: boolean | undefined;
}

/** Counts a stream on `bio`, and frees the chain after the last one if any asked for that. */
function finishFor(bio: Bio, options: StreamOptions | undefined): Finish {
  const link = linkOf(bio, "bio");
  link.checkIdle();
  link.chain.checkSink();
  const autoFree = checkFlag(checkOptions(options).autoFree, "autoFree");
  link.streams ??= { open: 0, autoFree: false, failed: false };
  const { streams } = link;
  streams.open++;
  streams.autoFree ||= autoFree;
  return (failure) => {
    streams.open--;
    streams.failed ||= failure !== undefined;
    const all = link.chain.members.flatMap((member) => member.streams ?? []);
    if (all.some((each) => each.autoFree) && all.every((each) => each.open === 0))
      free(link, !all.some((each) => each.failed));
  };
}

/** A ReadableStream of what `bio` has. While the BIO asks for a retry, the stream waits. */
export function toReadableStream(bio: Bio, options?: StreamOptions): ByteReadable {
  return readableSide(bio, finishFor(bio, options)).stream;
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
      // As in a TransformStream, the other side fails at once, even if it is idle.
      if (failure !== undefined) for (const side of [readable, writable]) side.fail(failure.reason);
      free(bio.link, false);
    };
  const readable = readableSide(output, finishing(output));
  const writable = writableSide(input, finishing(input));
  return { readable: readable.stream, writable: writable.stream };
}
