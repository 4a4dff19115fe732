// Picks the block that `openssl x509` would load. Its reader has quirks, and where one could decide which
// block that is, this refuses: tests/proof/exact.test.ts holds the two together.
import { DER_INDEFINITE, KIND_CERTIFICATE } from "../generated/abi.js";
import type { BioError } from "../runtime/error.js";
import { needed } from "../runtime/platform.js";
import { utf8Encoder } from "../runtime/text.js";
import { CORRUPT_BLOCK, damaged, notExact, PLUS_LOST, several } from "./errors.js";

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

/** A line that is commented out, or the words of a certificate's BEGIN or END line, whatever stands around them. */
const COMMENT_OR_MARKER = /^[ \t\ufeff]*#.*|(BEGIN|END)\s+(X509 |TRUSTED )?CERTIFICATE(?! REQUEST)/gm;

/** Such as "--begin certificate", "--BEGINCERTIFICATE" or "--BEGIN%20CERTIFICATE". Only its dashes set it apart from prose. */
const RESPELLED_BEGIN = /^(?![ \t\ufeff]*#).*--BEGIN(.|%20)?CERTIFICATE--/im;

function passedOver(): BioError {
  return notExact("a BEGIN CERTIFICATE line is indented, has text in front of it, or is mangled", true);
}

/** OpenSSL passes over a chain's first block if its BEGIN line is not just so, and loads the issuer in its place. */
function refusePassedOver(front: string): void {
  if (RESPELLED_BEGIN.test(front)) throw passedOver();
  let isCommentedOut = false;
  for (const [found, word] of front.matchAll(COMMENT_OR_MARKER)) {
    if (word === "BEGIN" || (word === "END" && !isCommentedOut)) throw passedOver();
    // A "#" before the BEGIN line alone comments a block out, so its END line may follow.
    isCommentedOut = !found.includes("END ") && (isCommentedOut || found.includes("BEGIN "));
  }
}

function ambiguous(): BioError {
  return notExact("what stands in front of its PEM block could make OpenSSL load another", true);
}

function beginsLine(text: string, at: number): boolean {
  return at === 0 || text[at - 1] === "\n" || (at === 1 && text[0] === "\ufeff");
}

/** The marker that stands at `at`, if it is alone on its line. */
function markerAt(text: string, at: number): { label: string; lineEnd: number } | undefined {
  const pattern = /-----(?:BEGIN|END) ([ -,.-~]{1,64})-----[ \t\r]{0,64}(?:\n|$)/y;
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

function checkRows(rows: string): string {
  // A blank line ends a header, and so may a long stretch of spaces.
  if (/(?:^|\n)(?:[ \t\r]{0,63}\n|[ \t\r]{64})|\f/.test(rows)) throw damaged(KIND_CERTIFICATE, CORRUPT_BLOCK, 1);
  return rows;
}

/** Base64 with its padding, among any white space. */
export function fromBase64(text: string): Uint8Array | undefined {
  const decode = needed("atob");
  let binary: string;
  try {
    binary = decode(text);
  } catch {
    return undefined;
  }
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < binary.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

/** As when base64 has been decoded as a form's value. */
export function hasSpacesForPlus(base64: string): boolean {
  return !base64.includes("+") && /\S \S/.test(base64);
}

export function decodeRows(rows: string): Uint8Array {
  const bytes = fromBase64(checkRows(rows));
  // `atob` lets the padding be left out, and OpenSSL does not.
  if (bytes !== undefined && (bytes.length % 3 === 0 || rows.includes("="))) return bytes;
  throw damaged(KIND_CERTIFICATE, hasSpacesForPlus(rows) ? PLUS_LOST : CORRUPT_BLOCK, 1);
}

/** The bytes of the first certificate block, or undefined if there is none. */
export function firstBlock(text: string): Uint8Array | undefined {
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
      if (at > 0) refusePassedOver(text.slice(0, at));
      const followsBlock = lastBlock >= 0;
      if (followsBlock && (hasQuotedMarker || mayStepOver(text, lastBlock, at))) throw ambiguous();
      // biome-ignore lint/suspicious/noControlCharactersInRegex: DER in front has these
      if (/[\0-\x08]/.test(text.slice(0, at))) throw ambiguous();
      if (!isClosed) throw damaged(KIND_CERTIFICATE, "its PEM block is cut off, or its END line is mangled", 1);
      return decodeRows(rows);
    }
    if (!isClosed || rows.includes(BEGIN)) throw ambiguous();
    lastBlock = at;
  }
  refusePassedOver(text);
  return undefined;
}
