import type { Pointer } from "../../generated/abi.js";
import { checked } from "../wasm-memory/failure.js";
import type { Input } from "../wasm-memory/input.js";
import { wasm } from "../wasm-memory/module.js";
import { borrowStaging, returnStaging } from "../wasm-memory/staging.js";
import type { Link } from "./link.js";
import type { OfferSize } from "./offer-size.js";

/** Calls BIO_write until all is taken or it asks for a retry. */
function writePiece(link: Link, data: Pointer, size: number, input: Input): void {
  for (let done = 0, count = 1; count > 0 && done < size; checked(count)) {
    count = wasm().bio_write(link.pointer, data + done, size - done);
    done += Math.max(count, 0);
    input.written += Math.max(count, 0);
  }
}

/** For a chain that is running. */
export function writeAll(link: Link, input: Input, offerSize: OfferSize): void {
  for (let isTaking = true; isTaking && input.written < input.size; ) {
    const start = input.written;
    const size = Math.min(input.size - start, offerSize.most);
    const data = borrowStaging(size);
    try {
      input.copyTo(data, size);
      writePiece(link, data, size, input);
    } finally {
      returnStaging(data, size);
      offerSize.learn(size, input.written - start);
    }
    isTaking = input.written === start + size;
  }
}

/** Returns the bytes taken. */
export function write(link: Link, input: Input): number {
  return link.run(() => {
    link.chain.stuckReported = true;
    writeAll(link, input, link.chain.offerSize);
    link.chain.stuckReported = false;
    return input.written;
  });
}
