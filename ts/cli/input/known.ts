// Whether a certificate file holds only what belongs to certificates, keys and the like. A renewal that fails leaves
// the key or the leaf, and then an error message where the next certificate should be.
import { Buffer } from "node:buffer";

/** A whole block: its header lines, then its rows. A setting may have "\n" for their line ends. */
const PEM_BLOCK = /-----BEGIN ([ -,.-~]+)-----(?:\r?\n[ \t]*[\w-]+: .*$){0,8}[\s\w+/=\\]*-----END \1-----(?:\\n)?/gm;
const COMMENT = /^\s*(#|$)/;
/** OpenSSL's text about a block begins with a heading, which says what it is about. */
const HEADING =
  /^\s*((Bag|Key) Attributes|[\w#-]*[ -]?((Private|Public)[- ]Key|Parameters)[\w ]*:|Certificate Request\b|(subject|modulus)=)/i;
/** It goes on with what is indented, and with fields: a name and then no sentence, as in "Prime:" or "Cofactor: 1 (0x1)". */
const FIELD = /^(\s|(?!error|fail|status)\w[\w ()-]*:\s*(\S*|\d+ (\(.*\)|bits))\s*$|No .*parameter)/i;
/** These stand in front of their block, so after the last block they are those of one that is missing. */
const PREAMBLE = /^(Bag Attributes|subject=)/m;
/** A line that begins a page or an API's answer. OpenSSL's own "<EMPTY>" is indented. */
const MARKUP = /^(<[a-z!?]|\{|\s*<(!doctype|html)\b)/i;
const APPLE_DOUBLE = "00051607";
const BASE64 = /^[\w+/-]{16,}=*$/;
const JAVA_KEYSTORE = /^(feedfeed|cececece)/;
const SEQUENCE = 0x30;
const OBJECT_IDENTIFIER = 0x06;
const INDEFINITE = 0x80;

function linesOf(text: string): string[] {
  return text.split(/\r\n?|\n/);
}

/** The first line that is neither a comment nor OpenSSL's text, or -1. */
function findUnknown(lines: string[]): number {
  let isUnderHeading = false;
  return lines.findIndex((line) => {
    if (COMMENT.test(line)) isUnderHeading &&= line.trim() === "";
    else isUnderHeading = HEADING.test(line) || (isUnderHeading && FIELD.test(line));
    return !isUnderHeading && !COMMENT.test(line);
  });
}

function isKnownText(text: string): boolean {
  const afterBlocks = text.slice(text.lastIndexOf("-----END ") + 1);
  return !PREAMBLE.test(afterBlocks) && findUnknown(linesOf(text.replace(PEM_BLOCK, "\n#\n"))) < 0;
}

/** UTF-16 and UTF-32 are ASCII with NULs, after a byte-order mark. Four in a row are what a crash leaves of data. */
function textOf(bytes: Buffer): string {
  return bytes.toString("latin1").replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)|\0(?!\0{3})/g, "");
}

/**
 * Where a file of PEM blocks has a page among them, or ends in other text. `lastObject` is the line of its last finding.
 * A file that begins with other text too is a tool's output, such as s_client's, and may end as it likes.
 */
export function lineOfStrayText(bytes: Buffer, lastObject: number): number | undefined {
  const lines = linesOf(textOf(bytes));
  const firstBlock = lines.findIndex((line) => line.startsWith("-----BEGIN "));
  const lastEnd = lines.reduce((last, line, at) => (line.startsWith("-----END ") ? at : last), -1);
  if (firstBlock < 0 || lastEnd < firstBlock) return undefined;
  // The leaf's last line may lack its newline, and then the page begins on it.
  const outside = lines.map((line) => line.replace(/^-----END [^-]*-----/, ""));
  const page = outside.findIndex((line) => MARKUP.test(line));
  if (page >= 0) return page + 1;
  if (findUnknown(lines.slice(0, firstBlock)) >= 0 || lastObject > lastEnd) return undefined;
  const unknown = findUnknown(outside.slice(lastEnd));
  return unknown < 0 ? undefined : lastEnd + unknown + 1;
}

/** What macOS leaves beside a file, on a disk or in an archive that can't hold its attributes. */
export function isAppleDouble(bytes: Buffer): boolean {
  return bytes.toString("hex", 0, 4) === APPLE_DOUBLE;
}

/** Whether SEQUENCEs and identifiers of curves fill the bytes, but for white space at their end. */
export function isAllDer(bytes: Buffer): boolean {
  let at = 0;
  while ((bytes[at] === SEQUENCE || bytes[at] === OBJECT_IDENTIFIER) && at + 1 < bytes.length) {
    const first = bytes.readUInt8(at + 1);
    if (first === INDEFINITE) return bytes.readUInt16BE(bytes.length - 2) === 0;
    const length = first < INDEFINITE ? undefined : bytes.subarray(at + 2, at + 2 + first - INDEFINITE);
    at += 2 + (length ? length.length + length.reduce((size, byte) => 256 * size + byte, 0) : first);
  }
  return at > 0 && at <= bytes.length && bytes.toString("latin1", at).trim() === "";
}

export function isAllKnown(bytes: Buffer): boolean {
  if (JAVA_KEYSTORE.test(bytes.toString("hex", 0, 4)) || isAllDer(bytes)) return true;
  const text = textOf(bytes);
  if (isKnownText(text)) return true;
  const digits = text.replace(/\s/g, "");
  return BASE64.test(digits) && isAllKnown(Buffer.from(digits, /^[\da-f]*$/i.test(digits) ? "hex" : "base64"));
}
