// BIO_seek and BIO_tell, as OpenSSL's filters pass them on, with the input that those hold accounted for.
import { BIO_C_FILE_SEEK, BIO_C_FILE_TELL, BIO_CTRL_PENDING } from "../generated/abi.js";
import { checkInteger, LARGEST_SIZE } from "../runtime/arguments.js";
import { BioError } from "../runtime/error.js";
import type { Link } from "./link.js";
import { wasm } from "./module.js";

/** The links down to the first that can seek. */
function pathFrom(link: Link): { filters: readonly Link[]; target: Link } {
  const { onward } = link;
  const index = onward.findIndex(({ traits }) => traits.seeking !== undefined);
  const target = onward[index];
  void link.live;
  if (target !== undefined) return { filters: onward.slice(0, index), target };
  link.chain.checkSink();
  throw new BioError("UNSUPPORTED", "This chain can't seek: put a ReadBufferFilter in front of its source");
}

export function tell(link: Link): number {
  const { filters, target } = pathFrom(link);
  let readAhead = 0;
  // What a transforming filter holds, and all above it, is not counted in the target's bytes.
  for (const { traits, held, pointer } of filters) {
    readAhead = traits.transforms ? 0 : readAhead + held.length + wasm().filter_input_size(pointer);
  }
  return Math.max(link.ctrl(BIO_C_FILE_TELL) - readAhead - target.held.length, 0);
}

export function seek(link: Link, position: number): void {
  const { filters, target } = pathFrom(link);
  const isMemory = target.traits.seeking === "memory";
  checkInteger(
    position,
    "position",
    0,
    isMemory ? target.ctrl(BIO_C_FILE_TELL) + target.ctrl(BIO_CTRL_PENDING) : LARGEST_SIZE,
  );
  if (link.change(BIO_C_FILE_SEEK, position) <= 0 && !isMemory) {
    throw new BioError("INVALID_ARGUMENT", `Position ${position} is beyond what has been read`);
  }
  for (const { held } of [...filters, target]) held.clear();
  for (const { pointer } of filters) wasm().filter_drop_input(pointer);
}
