import { checkInteger, checkOptions } from "../../runtime/arguments.js";
import { BioError } from "../../runtime/error.js";
import { readText } from "../../runtime/memory/heap.js";
import { toInput } from "./caller-bytes.js";
import { bioModule, wasm } from "./module.js";
import { withCopy, withStaging } from "./staging.js";

/** The dump must fit in a string, and at the largest indent it is 80 times the size of the data. */
const LARGEST_INPUT = 4_194_304;
const LARGEST_INDENT = 64;

/** BIO_dump_indent's text for up to 4 MiB of data. `indent` is 64 at most. */
export function hexDump(
  data: Uint8Array | ArrayBufferLike | string,
  options?: { indent?: number | undefined },
): string {
  const { indent = 0 } = checkOptions(options);
  checkInteger(indent, "indent", 0, LARGEST_INDENT);
  const bytes = toInput(data);
  if (bytes.length > LARGEST_INPUT) throw new BioError("INPUT_TOO_LARGE", "hexDump takes 4 MiB at most");
  return withCopy(bytes, (input, size) => {
    const length = wasm().bio_dump(input, size, indent, 0, 0);
    return withStaging(length, (out) => readText(bioModule, out, wasm().bio_dump(input, size, indent, out, length)));
  });
}
