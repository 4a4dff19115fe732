// The limits that the writer and the reader of PEM share.
import { BioError } from "../runtime/error.js";

export const LARGEST_BLOCK = 64 * 2 ** 20;
/** OpenSSL reads a line in pieces of this many bytes, and each piece could pass for a marker. */
export const LINE_PIECE = 254;

export function tooLarge(what: string): BioError {
  return new BioError("INPUT_TOO_LARGE", `A PEM block may have 64 MiB of text at most: ${what}`);
}
