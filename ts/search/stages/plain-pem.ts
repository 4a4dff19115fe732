// Most input is PEM that nothing has happened to, which needs no unescaping and no guessing.
import { FLAW_NONE, KIND_CERTIFICATE } from "../../generated/abi.js";
import { allocate } from "../../runtime/memory/room.js";
import { byteSet, is, LINE_END, skip, startsWith } from "../characters.js";
import { base64 } from "../encodings/base64.js";
import type { Accepted } from "../pieces.js";
import { read, SCRATCH } from "../reader.js";
import { decodeRows } from "../rows/rows.js";

const BEGIN = "-----BEGIN CERTIFICATE-----";
export const END = "-----END CERTIFICATE-----";
const TRAILER = /* @__PURE__ */ byteSet(/[=\r\n]/);

/** The certificate in the block that begins at `start`, if both are just as they should be. */
export function plainBlockAt(text: Uint8Array, start: number): Accepted | undefined {
  const first = startsWith(BEGIN, text, start) ? skip(LINE_END, text, start + BEGIN.length) : -1;
  if (!is("M", text, first)) return undefined;
  // A certificate that does not fit takes the usual way.
  const { size, end } = decodeRows(text, first, base64, (rowEnd) => skip(LINE_END, text, rowEnd), SCRATCH);
  const marker = skip(TRAILER, text, end);
  if (!startsWith(END, text, marker)) return undefined;
  const bytes = allocate(size);
  bytes.set(SCRATCH.subarray(0, size));
  const reading = read(bytes);
  const isSound = reading.kind === KIND_CERTIFICATE && reading.flaw === FLAW_NONE && reading.size === bytes.length;
  return isSound ? { type: "accepted", start, end: marker + END.length, bytes, reading, wasDecoded: true } : undefined;
}
