// Picks the block that `openssl x509` would load. Its reader has quirks, and where one could decide which
// block that is, this refuses: tests/proof/certificates/exact.test.ts holds the two together.
import { DER_INDEFINITE, KIND_CERTIFICATE } from "../generated/abi.js";
import type { BioError } from "../runtime/error.js";
import { allocate } from "../runtime/memory/room.js";
import { needed } from "../runtime/platform.js";
import { utf8Encoder } from "../runtime/text.js";
import { CORRUPT_BLOCK, damaged, notExact, PLUS_LOST, several } from "./errors.js";
import { passedOver, refuseLooseRows } from "./passed-over.js";
import { type ReaderModule, readIn } from "./reader.js";

export const BEGIN = "-----BEGIN ";
const END = "-----END ";
const CERTIFICATE_LABEL = /^(X509 |TRUSTED )?CERTIFICATE$/;
/** A length byte from 0x80 up to this one announces a length of any size. */
const LONGEST_LENGTH_FORM = 0x88;
const MOST_IN_FRONT = 100;
/** OpenSSL takes each 254 bytes of a longer line for a line, and a character has up to three. */
const SAFE_COLUMN = 80;

/** A comma after an END line or before a BEGIN line, as when a joined header has been decoded. */
const JOINED_BLOCKS = /-----END [A-Z\d ]{1,64}-----"?\s*,\s*\S|,\s*-----BEGIN [A-Z\d ]{1,64}-----\r?\n/;
/** The names of the NIST, secp256k1 and Brainpool curves. OpenSSL is sure to load such a block, and then goes on after it. */
const USUAL_CURVE = /^(BggqhkjOPQMBBw==|BgUrgQQA(IQ|Ig|Iw|Cg)==|BgkrJAMDAggBAQ[cs0]=)\r?\n$/;

function ambiguous(): BioError {
  return notExact("what stands in front of its PEM block could make OpenSSL load another", true);
}

function beginsLine(text: string, at: number): boolean {
  return at === 0 || text[at - 1] === "\n" || (at === 1 && text[0] === "\ufeff");
}

/** The marker that stands at `at`, if it is alone on its line. A string of C ends in a NUL. */
function markerAt(text: string, at: number): { label: string; lineEnd: number } | undefined {
  const pattern = /-----(?:BEGIN|END) ([ -,.-~]{1,64})-----[ \t\r]{0,64}\0*(?:\n|$)/y;
  pattern.lastIndex = at;
  const label = pattern.exec(text)?.[1];
  return label === undefined ? undefined : { label, lineEnd: pattern.lastIndex };
}

/**
 * After a block that it doesn't know, OpenSSL takes the text up to there for DER, and steps over one "element"
 * after another. The last step may pass the certificate's BEGIN line, and then it loads the next certificate.
 */
function mayStepOver(text: string, lastBlock: number, certificate: number): boolean {
  const front = utf8Encoder().encode(text.slice(0, lastBlock + 2));
  const room = certificate - lastBlock - 2;
  for (let at = 1; at < front.length; at++) {
    const length = front[at] as number;
    if (length >= DER_INDEFINITE && length <= LONGEST_LENGTH_FORM) return true;
    if (at + 1 + Math.min(length, LONGEST_LENGTH_FORM) > front.length + room) return true;
  }
  return text.lastIndexOf("\ufffd", lastBlock) >= 0;
}

/** A blank line after the BEGIN line ends a header of no lines. After any header, OpenSSL takes only rows of 64. */
const AFTER_EMPTY_HEADER = /^[ \t\r]{0,63}\n(?:\S{64}[ \t\r]{0,63}\n)*(?:\S{1,63}[ \t\r]{0,63}\n)?$/;

/** A blank line ends a header, and so may a long stretch of spaces. */
const BLANK_LINE = /[ \t\r]{0,63}\n|[ \t\r]{64}/y;

/** It goes from line to line, since a pattern that tried each character took a tenth of a call. */
function hasBlankLine(rows: string): boolean {
  let line = 0;
  do {
    BLANK_LINE.lastIndex = line;
    if (rows.charAt(line) <= " " && BLANK_LINE.test(rows)) return true;
    line = rows.indexOf("\n", line) + 1;
  } while (line > 0);
  return false;
}

function checkRows(rows: string): string {
  if (!rows.includes("\f") && (!hasBlankLine(rows) || AFTER_EMPTY_HEADER.test(rows))) return rows;
  throw damaged(
    KIND_CERTIFICATE,
    "its PEM block is corrupt: it has a blank line or stretch where OpenSSL takes none",
    1,
  );
}

/** Base64 with its padding, among any white space. The bytes last until `inRoom` ends. */
export function fromBase64(text: string): Uint8Array | undefined {
  const decode = needed("atob");
  let binary: string;
  try {
    binary = decode(text);
  } catch {
    return undefined;
  }
  const bytes = allocate(binary.length);
  for (let at = 0; at < binary.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

/** As in "MIIC abc…", which was decoded as a form's value. A space after a full row is a line end, and words after one are prose. */
export function hasSpacesForPlus(base64: string): boolean {
  return !base64.includes("+") && /(^|\s)(?!\S{64} |\S{76} )\S+ [\dA-Za-z/]{16}/.test(base64);
}

export function decodeBlock(rows: string): Uint8Array {
  const bytes = fromBase64(checkRows(rows));
  // `atob` lets the padding be left out, and OpenSSL does not.
  if (bytes !== undefined && (bytes.length % 3 === 0 || rows.includes("="))) return bytes;
  throw damaged(KIND_CERTIFICATE, hasSpacesForPlus(rows) ? PLUS_LOST : CORRUPT_BLOCK, 1);
}

/** The bytes of the first certificate block, or undefined if there is none. */
export function firstBlock(module: ReaderModule, text: string): Uint8Array | undefined {
  if (text.includes(",") && JOINED_BLOCKS.test(text)) throw several();
  let lastBlock = -1;
  let hasQuotedMarker = false;
  for (let at = text.indexOf(BEGIN), count = 0; at >= 0; at = text.indexOf(BEGIN, at + 1)) {
    if (count++ > MOST_IN_FRONT) throw notExact(`over ${MOST_IN_FRONT} blocks come first`, true);
    if (!beginsLine(text, at)) {
      // Such as a block that is commented out. OpenSSL passes it over, unless it takes up its reading just there.
      if (at > SAFE_COLUMN && !text.slice(at - SAFE_COLUMN, at).includes("\n")) lastBlock = at;
      hasQuotedMarker = true;
      continue;
    }
    const opening = markerAt(text, at);
    if (opening === undefined) throw notExact("a BEGIN line is mangled", true);
    const end = text.indexOf(END, opening.lineEnd);
    const rows = text.slice(opening.lineEnd, end);
    const isClosed = end >= 0 && beginsLine(text, end) && markerAt(text, end)?.label === opening.label;
    if (CERTIFICATE_LABEL.test(opening.label)) {
      if (at > 0) refuseLooseRows(text.slice(0, at));
      const followsBlock = lastBlock >= 0;
      if (followsBlock && (hasQuotedMarker || mayStepOver(text, lastBlock, at))) throw ambiguous();
      // biome-ignore lint/suspicious/noControlCharactersInRegex: DER in front has these
      if (/[\0-\x08]/.test(text.slice(0, at))) throw ambiguous();
      if (!isClosed) throw damaged(KIND_CERTIFICATE, "its PEM block is cut off, or its END line is mangled", 1);
      return decodeBlock(rows);
    }
    if (!isClosed || rows.includes(BEGIN)) throw ambiguous();
    // Under a label such as "CERTIFICAT", OpenSSL passes it over.
    const bytes = fromBase64(rows);
    if (bytes !== undefined && readIn(module, bytes).kind === KIND_CERTIFICATE) throw passedOver();
    if (opening.label !== "EC PARAMETERS" || !USUAL_CURVE.test(rows)) lastBlock = at;
  }
  refuseLooseRows(text);
  return undefined;
}
