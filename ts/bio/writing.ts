import type { Pointer } from "../generated/abi.js";
import { copyIn } from "../runtime/heap.js";
import { checked } from "./failure.js";
import type { Input } from "./input.js";
import type { Link } from "./link.js";
import { bioModule, wasm } from "./module.js";
import type { Pace } from "./pace.js";
import { borrowStaging, returnStaging } from "./staging.js";
/** Tells the caller how much was taken before `error`, which may be a callback's own and of any type. */
export function noteWritten(error: unknown, written: number): void {
  if (typeof error === "object" && error !== null) Reflect.set(error, "written", written);
}

/** Calls BIO_write until all is taken or it asks for a retry. */
function writePiece(link: Link, data: Pointer, size: number, progress: { written: number }): void {
  for (let done = 0, count = 1; count > 0 && done < size; checked(count)) {
    count = wasm().bio_write(link.pointer, data + done, size - done);
    done += Math.max(count, 0);
    progress.written += Math.max(count, 0);
  }
}

/** For a chain that is running. Keeps `progress` true even when it throws. */
export function writeAll(link: Link, input: Input, pace: Pace, progress: { written: number }): void {
  for (let isTaking = true; isTaking && progress.written < input.size; ) {
    const start = progress.written;
    const size = Math.min(input.size - start, pace.most);
    const data = borrowStaging(size);
    try {
      copyIn(bioModule, data, input.from(start), size);
      writePiece(link, data, size, progress);
    } finally {
      returnStaging(data, size);
      pace.learn(size, progress.written - start);
    }
    isTaking = progress.written === start + size;
  }
}

/** Returns the bytes taken. */
export function write(link: Link, input: Input): number {
  const progress = { written: 0 };
  try {
    link.run(() => {
      link.chain.stuckReported = true;
      writeAll(link, input, link.chain.pace, progress);
      link.chain.stuckReported = false;
    });
  } catch (error) {
    noteWritten(error, progress.written);
    throw error;
  }
  return progress.written;
}
