// Finds the text among binary data, as strings(1) does. What it leaves out has no word that could mean anything.
import { byteSet, find, skipBack } from "../characters.js";
import type { Span } from "../pieces.js";

/** The shortest value that is recognised: an OCSP error in base64. */
export const SHORTEST_TEXT = 7;
/** With characters beyond ASCII among them, such as hex with thin spaces, fewer than this hold no pair of dates. */
const SHORTEST_MIXED_TEXT = 30;
/** Of what lies around text, since a log may put a binary header between two rows. */
const MARGIN = 128;

// biome-ignore-start lint/suspicious/noControlCharactersInRegex: ESC begins a log's colours, and UTF-16 has NULs
const PRINTABLE = /* @__PURE__ */ byteSet(/[\t-\r\x1b -~]/);
const CONTROL = /* @__PURE__ */ byteSet(/[\x01-\x08\x0e-\x1a\x1c-\x1f\x7f]/);
/** NULs and no-break spaces neither count nor end a row. */
const BLANK = /* @__PURE__ */ byteSet(/[\0\xa0\xc2]/);
const NOT_CONTROL = /* @__PURE__ */ CONTROL.map((isControl) => 1 - isControl);
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: as above

/** Where the bytes from `from` have first shown themselves to be text, or -1. */
export function findText(bytes: Uint8Array, from: number): number {
  let [inRow, inRun] = [0, 0];
  // The masks spare a branch, which binary data would mispredict for every other byte.
  for (let at = from; at < bytes.length; at++) {
    const byte = bytes[at] as number;
    const isPrintable = PRINTABLE[byte] as number;
    inRow = (inRow + isPrintable) & -(isPrintable | (BLANK[byte] as number));
    inRun = (inRun + isPrintable) & ((CONTROL[byte] as number) - 1);
    if (inRow >= SHORTEST_TEXT || inRun >= SHORTEST_MIXED_TEXT) return at;
  }
  // An input may end within a BEGIN line.
  return inRow >= "-----B".length ? bytes.length : -1;
}

/** Each run without control characters that holds text, with a margin. Those that then touch are joined. */
export function* strings(bytes: Uint8Array): Generator<Span, void> {
  let span: Span | undefined;
  for (let end = 0, at = findText(bytes, 0); at >= 0; at = findText(bytes, end)) {
    const start = Math.max(skipBack(NOT_CONTROL, bytes, at) - MARGIN, 0);
    end = find(CONTROL, bytes, at);
    if (span !== undefined && start > span.end) yield span;
    span = {
      start: span !== undefined && start <= span.end ? span.start : start,
      end: Math.min(end + MARGIN, bytes.length),
    };
  }
  if (span !== undefined) yield span;
}
