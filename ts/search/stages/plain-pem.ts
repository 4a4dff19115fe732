// Most input is PEM that nothing has happened to, which needs no unescaping and no guessing.
import { FLAW_NONE, KIND_CERTIFICATE } from "../../generated/abi.js";
import { allocate } from "../../runtime/pool.js";
import { read } from "../../x509/reader.js";
import { byteSet, is, LINE_END, skip, startsWith } from "../characters.js";
import { base64 } from "../encodings/base64.js";
import type { Accepted } from "../pieces.js";
import { decodeRows } from "./rows.js";

const BEGIN = "-----BEGIN CERTIFICATE-----";
export const END = "-----END CERTIFICATE-----";
const TRAILER = /* @__PURE__ */ byteSet(/[=\r\n]/);
/** A longer certificate takes the usual way. */
const LONGEST_BODY = 8192;
const BUFFER = /* @__PURE__ */ new ArrayBuffer(LONGEST_BODY);
const DECODED = /* @__PURE__ */ new Uint8Array(BUFFER);
const OUTPUT = /* @__PURE__ */ new DataView(BUFFER);
const DASH = 0x2d;

/** The certificate in the block that begins at `start`, if both are just as they should be. */
export function plainBlockAt(text: Uint8Array, start: number): Accepted | undefined {
  const first = startsWith(BEGIN, text, start) ? skip(LINE_END, text, start + BEGIN.length) : -1;
  if (!is("M", text, first)) return undefined;
  const { values } = base64;
  const output = OUTPUT;
  let at = first;
  let size = 0;
  for (const end = Math.min(text.length - END.length, first + LONGEST_BODY); at <= end; ) {
    const high = ((values[text[at] as number] as number) << 18) | ((values[text[at + 1] as number] as number) << 12);
    const group = high | ((values[text[at + 2] as number] as number) << 6) | (values[text[at + 3] as number] as number);
    if (group >= 0) {
      // One store is quicker than three. The next group overwrites the fourth byte.
      output.setInt32(size, group << 8);
      size += 3;
      at += 4;
    } else if (!LINE_END[text[at] as number] || text[++at] === DASH) break;
  }
  // The last group is short, and `decodeRows` stops at its padding.
  const last = text[at] === DASH ? undefined : decodeRows(text, at, base64, Number, DECODED.subarray(size, size + 2));
  const marker = skip(TRAILER, text, last?.end ?? at);
  if (!startsWith(END, text, marker)) return undefined;
  const bytes = allocate(size + (last?.size ?? 0));
  bytes.set(DECODED.subarray(0, bytes.length));
  const reading = read(bytes);
  const isSound = reading.kind === KIND_CERTIFICATE && reading.flaw === FLAW_NONE && reading.size === bytes.length;
  return isSound ? { type: "accepted", start, end: marker + END.length, bytes, reading, wasDecoded: true } : undefined;
}
