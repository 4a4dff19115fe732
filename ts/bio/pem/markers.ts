// What the text around a BEGIN or END marker shows. It is read as bytes, since it may be a key and a string can't be wiped.
import { startsWith } from "../../runtime/bytes.js";
import { NEWLINE } from "../chain/byte-queue.js";

export const BEGIN = "-----BEGIN ";
export const END = "-----END ";
const DASHES = "-----";
const SPACE = 0x20;
const DELETE = 0x7f;
/** Words are shorter than this, and full rows of base64 are not. */
const SHORTEST_ROW = 40;

/** What stands in the place of a line's end, and the words for it. */
const FALSE_LINE_ENDS: [lineEnd: string, cause: string][] = [
  ["\r", "its lines end with CR alone, where OpenSSL needs LF"],
  ["\\n", "its line ends are the two characters \\n, as in an environment variable: replace them with newlines"],
  [" ", "spaces stand for its line ends, or in front of its END line"],
];

/** Where the text before `end` stops, without the white space, NULs and bytes beyond ASCII that OpenSSL drops from a line. */
export function trimmedEnd(text: Uint8Array, end: number = text.length): number {
  let at = end;
  while (at > 0 && ((text[at - 1] as number) <= SPACE || (text[at - 1] as number) > DELETE)) at--;
  return at;
}

/** Whether the first line ends in five dashes, as OpenSSL needs it of a BEGIN line. */
export function isFinished(text: Uint8Array): boolean {
  const newline = text.indexOf(NEWLINE);
  return startsWith(DASHES, text, trimmedEnd(text, newline < 0 ? text.length : newline) - DASHES.length);
}

function matches(pattern: RegExp, byte: number): boolean {
  return pattern.test(String.fromCharCode(byte));
}

function isDigit(byte: number): boolean {
  return matches(/[A-Za-z\d+/=]/, byte);
}

function beginsLine(text: Uint8Array, at: number): boolean {
  return at === 0 || text[at - 1] === NEWLINE;
}

/** A last row, such as "AQID" or "Bw==", may be as short as a word. In "then" and "Note", only small letters follow the first. */
function followsLastRow(text: Uint8Array, marker: number): boolean {
  let end = trimmedEnd(text, marker);
  while (startsWith("\\n", text, end - 2) || startsWith("\\r", text, end - 2)) end -= 2;
  let start = end;
  while (start > 0 && isDigit(text[start - 1] as number)) start--;
  // Where the text has lines, a row fills one, which the number in "see RFC 7468" does not.
  if (beginsLine(text, marker) && !beginsLine(text, start)) return false;
  return text.subarray(start + 1, end).some((byte) => matches(/[^a-z]/, byte));
}

/** Where the first END marker stands, even within a line; or -1. */
function findEnd(text: Uint8Array): number {
  return text.findIndex((_, at) => startsWith(END, text, at));
}

/** Whether base64 stands in the text, which sets a mangled block apart from prose about one. */
export function holdsRows(text: Uint8Array): boolean {
  let run = 0;
  for (const byte of text) {
    run = isDigit(byte) ? run + 1 : 0;
    if (run === SHORTEST_ROW) return true;
  }
  const marker = findEnd(text);
  return marker >= 0 && followsLastRow(text, marker);
}

/** Why OpenSSL finds no END line in a block that does have the marker. */
export function causeOfMissingEnd(text: Uint8Array): string | undefined {
  const marker = findEnd(text);
  if (marker < 0) return undefined;
  const known = FALSE_LINE_ENDS.find(([lineEnd]) => startsWith(lineEnd, text, marker - lineEnd.length));
  return known?.[1] ?? "its END marker does not begin a line";
}
