import { checkBytes } from "../runtime/arguments.js";
import { BioError } from "../runtime/error.js";

/** What both readers take, within their limit. */
export function checkInput(input: unknown, mebibytes: number): string | Uint8Array {
  const data =
    typeof input === "string" ? input : checkBytes(input, "input", "a string, a Uint8Array or an ArrayBuffer");
  if (data.length > mebibytes * 2 ** 20) {
    throw new BioError("INPUT_TOO_LARGE", `The input is larger than ${mebibytes} MiB`);
  }
  // A plain array of fixed length: a Buffer's views are slow to make, and a resizable array could grow under us.
  return typeof data === "string" ? data : new Uint8Array(data.buffer, data.byteOffset, data.length);
}
