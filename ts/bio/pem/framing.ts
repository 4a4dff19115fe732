// Finds where a PEM block begins and ends in bytes that are still arriving. OpenSSL gets it only once it is whole.
import { BioError } from "../../runtime/error.js";
import { NEWLINE } from "../chain/byte-queue.js";

export const LARGEST_BLOCK = 64 * 2 ** 20;
/** OpenSSL reads a line in pieces of this many bytes, and each piece could pass for a marker. */
export const LINE_PIECE = 254;

const BEGIN = "-----BEGIN ";
const END = "-----END ";
const BYTE_ORDER_MARK = "\xef\xbb\xbf";
/** Input that stops after "-----B" was cut off, whereas dashes alone may be a ruled line. */
const SHORTEST_STUB = "-----B".length;

/** A block's place. It has a `flaw` if its BEGIN or END line is missing. */
export interface Frame {
  start: number;
  end: number;
  flaw?: string;
}

export function tooLarge(what: string): BioError {
  return new BioError("INPUT_TOO_LARGE", `A PEM block may have 64 MiB of text at most: ${what}`);
}

function startsWith(word: string, bytes: Uint8Array, at: number): boolean {
  for (let i = 0; i < word.length; i++) if (bytes[at + i] !== word.charCodeAt(i)) return false;
  return true;
}

function isBeginLine(bytes: Uint8Array, line: number): boolean {
  const at = startsWith(BYTE_ORDER_MARK, bytes, line) ? line + BYTE_ORDER_MARK.length : line;
  return startsWith(BEGIN.slice(0, Math.max(bytes.length - at, SHORTEST_STUB)), bytes, at);
}

/** Remembers how far it has looked, so that a block which arrives in small pieces takes linear time. */
export class Framing {
  #input: string | undefined;
  /** The start of the BEGIN line, once there is one. */
  #begin: number | undefined;
  /** The start of the first line that is not whole, and how far that is known to have no newline. */
  #line = 0;
  #searched = 0;

  /** The first block in `bytes`, if it is whole. `input` names their start, so under one name they may only grow. */
  find(input: string, bytes: Uint8Array, hasEnded: boolean): Frame | undefined {
    if (input !== this.#input) [this.#input, this.#begin, this.#line, this.#searched] = [input, undefined, 0, 0];
    while (this.#line < bytes.length) {
      const newline = bytes.indexOf(NEWLINE, this.#searched);
      const lineEnd = newline < 0 ? bytes.length : newline + 1;
      this.#searched = newline < 0 ? bytes.length : newline;
      const begins = isBeginLine(bytes, this.#line);
      const isWhole = newline >= 0 || hasEnded;
      if (begins && isWhole && this.#begin !== undefined)
        return { start: this.#begin, end: this.#line, flaw: "it is cut off by the next BEGIN line" };
      if (lineEnd > LARGEST_BLOCK) throw tooLarge("none ends within that, and the bytes are still there for read()");
      if (!isWhole) break;
      if (startsWith(END, bytes, this.#line)) return this.#closedAt(lineEnd);
      if (begins) this.#begin = this.#line;
      this.#line = this.#searched = lineEnd;
    }
    if (!hasEnded || this.#begin === undefined) return undefined;
    return { start: this.#begin, end: bytes.length, flaw: "it is cut off by the end of the input" };
  }

  #closedAt(end: number): Frame {
    if (this.#begin !== undefined) return { start: this.#begin, end };
    return { start: 0, end, flaw: "its BEGIN line is lost, or something stands in front of it on its line" };
  }
}
