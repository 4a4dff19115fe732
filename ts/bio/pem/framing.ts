// Finds where a PEM block begins and ends in bytes that are still arriving. OpenSSL gets it only once it is whole.
import { LARGEST_BLOCK, tooLarge } from "../../pem/limits.js";
import { startsWith } from "../../runtime/bytes.js";
import { NEWLINE } from "../chain/byte-queue.js";
import { BEGIN, causeOfMissingEnd, END, holdsRows, isFinished } from "./markers.js";

const BYTE_ORDER_MARK = "\xef\xbb\xbf";
/** Input that stops after "-----B" was cut off, whereas dashes alone may be a ruled line. */
const SHORTEST_STUB = "-----B".length;

/** A block's place. It has a `flaw` if its BEGIN or END line is missing. */
export interface Frame {
  start: number;
  end: number;
  flaw?: string;
}

/** A space, a tab, and the ">" of a quoted mail. */
const INDENT = [0x20, 0x09, 0x3e];
const DASH = 0x2d;
const INDENTED = "its BEGIN line is indented or quoted, where OpenSSL needs it at the start of a line";

function afterMark(bytes: Uint8Array, line: number): number {
  return startsWith(BYTE_ORDER_MARK, bytes, line) ? line + BYTE_ORDER_MARK.length : line;
}

function afterIndent(bytes: Uint8Array, line: number): number {
  let at = afterMark(bytes, line);
  while (INDENT.includes(bytes[at] as number)) at++;
  return at;
}

/** The next line that has a dash, or else the last. No other can be a marker's. */
function nextLineToRead(bytes: Uint8Array, line: number): number {
  const dash = bytes.indexOf(DASH, line);
  const within = dash < 0 ? bytes.length - 1 : dash;
  return within === line ? line : bytes.lastIndexOf(NEWLINE, within - 1) + 1;
}

function isBeginLine(bytes: Uint8Array, at: number): boolean {
  return startsWith(BEGIN.slice(0, Math.max(bytes.length - at, SHORTEST_STUB)), bytes, at);
}

/** Remembers how far it has looked, so that a block which arrives in small pieces takes linear time. */
export class Framing {
  #input: string | undefined;
  /** The start of the BEGIN line, once there is one. */
  #begin: number | undefined;
  #isIndented = false;
  /** The start of the first line that is not whole, and how far that is known to have no newline. */
  #line = 0;
  #searched = 0;
  /** Where the last marker ends that was only prose. */
  #proseEnd = 0;

  /** The first block in `bytes`, if it is whole. `input` names their start, so under one name they may only grow. */
  find(input: string, bytes: Uint8Array, hasEnded: boolean): Frame | undefined {
    if (input !== this.#input) this.#restart(input);
    while (this.#line < bytes.length) {
      if (this.#searched === this.#line) this.#line = this.#searched = nextLineToRead(bytes, this.#line);
      const newline = bytes.indexOf(NEWLINE, this.#searched);
      const lineEnd = newline < 0 ? bytes.length : newline + 1;
      this.#searched = newline < 0 ? bytes.length : newline;
      const isWhole = newline >= 0 || hasEnded;
      const text = isWhole ? afterIndent(bytes, this.#line) : this.#line;
      const begins = isWhole && isBeginLine(bytes, text);
      const cut = begins ? this.#cutAt(bytes, this.#line, "the next BEGIN line") : undefined;
      if (cut !== undefined) return cut;
      if (lineEnd > LARGEST_BLOCK) throw tooLarge("none ends within that, and the bytes are still there for read()");
      if (!isWhole) break;
      const ends = startsWith(END, bytes, this.#isIndented ? text : this.#line);
      const closed = ends ? this.#closedAt(bytes, lineEnd) : undefined;
      if (closed !== undefined) return closed;
      if (begins) [this.#begin, this.#isIndented] = [this.#line, text > afterMark(bytes, this.#line)];
      this.#line = this.#searched = lineEnd;
    }
    return hasEnded ? this.#cutAt(bytes, bytes.length, "the end of the input") : undefined;
  }

  #restart(input: string): void {
    this.#input = input;
    this.#begin = undefined;
    this.#isIndented = false;
    this.#line = this.#searched = this.#proseEnd = 0;
  }

  /** The block that is open, if any. "-----BEGIN lines look like this" opens none, unless the input stops there. */
  #cutAt(bytes: Uint8Array, end: number, cutter: string): Frame | undefined {
    const start = this.#begin;
    if (start === undefined) return undefined;
    const text = bytes.subarray(start, end);
    if (this.#isIndented) return holdsRows(text) ? { start, end, flaw: INDENTED } : undefined;
    const stopsInMarker = end === bytes.length && !text.subarray(0, -1).includes(NEWLINE);
    const isBlock = stopsInMarker || isFinished(text) || holdsRows(text);
    return isBlock ? { start, end, flaw: causeOfMissingEnd(text) ?? `it is cut off by ${cutter}` } : undefined;
  }

  /** The block that the current line ends, if any. With no BEGIN line and no rows, "-----END of the notes" ends none. */
  #closedAt(bytes: Uint8Array, end: number): Frame | undefined {
    const start = this.#begin;
    const text = bytes.subarray(start ?? this.#proseEnd, end);
    if (start !== undefined && this.#isIndented && holdsRows(text)) return { start, end, flaw: INDENTED };
    if (start !== undefined && !this.#isIndented && (isFinished(text) || holdsRows(text))) return { start, end };
    if (start === undefined && holdsRows(text))
      return { start: 0, end, flaw: "its BEGIN line is lost, or something stands in front of it on its line" };
    this.#begin = undefined;
    this.#isIndented = false;
    this.#proseEnd = end;
    return undefined;
  }
}
