import { checkBytes } from "../runtime/arguments.js";
import { BioError } from "../runtime/error.js";

/** What both readers take, within their limit. */
export function checkInput(input: unknown, mebibytes: number): string | Uint8Array {
  const data =
    typeof input === "string" ? input : checkBytes(input, "input", "a string, a Uint8Array or an ArrayBuffer");
  if (data.length > mebibytes * 2 ** 20) {
    throw new BioError("INPUT_TOO_LARGE", `The input is larger than ${mebibytes} MiB`);
  }
  if (typeof data === "string") return data;
  // Browsers' TextDecoder refuses shared and resizable memory, which could also change under us.
  const { buffer } = data;
  if (!(buffer instanceof ArrayBuffer) || (buffer as { resizable?: boolean }).resizable) return new Uint8Array(data);
  // A Buffer's views are slow to make.
  return new Uint8Array(buffer, data.byteOffset, data.length);
}
