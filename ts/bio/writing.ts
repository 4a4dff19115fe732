import { BioError } from "../runtime/error.js";
import { checked } from "./failure.js";
import type { Link } from "./link.js";
import { wasm } from "./module.js";
import { withCopy } from "./staging.js";

/** Calls BIO_write until all is taken or it asks for a retry. Returns the bytes taken. */
export function write(link: Link, bytes: Uint8Array): number {
  return link.run(() =>
    withCopy(bytes, (data, size) => {
      let written = 0;
      try {
        for (let count = 1; count > 0 && written < size; checked(count)) {
          count = wasm().bio_write(link.pointer, data + written, size - written);
          written += Math.max(count, 0);
        }
      } catch (error) {
        link.last.stuckReported = true;
        if (error instanceof BioError) error.written = written;
        throw error;
      }
      return written;
    }),
  );
}
