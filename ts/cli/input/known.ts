// Whether a certificate file holds only what belongs with certificates and keys. A download that fails leaves
// an error message where a certificate should be, and that can be any text. So all text is stray unless it is known.
import { Buffer } from "node:buffer";

/** A whole block: its header lines, then its rows. A setting may have "\n" for their line ends. */
const PEM_BLOCK = /-----BEGIN ([ -,.-~]+)-----(?:\r?\n[ \t]*[\w-]+: .*$){0,8}[\s\w+/=\\]*-----END \1-----(?:\\n)?/gm;
/** The fields of `openssl x509 -text`, where an unknown extension is printed raw, line ends and all. */
const PRINTED_FIELDS = /^ {4}Data:$(?:(?!^ {4}Data:|-----).)*?^ {4}Signature .*?$/gms;
/** A comment, or a line such as "=====". */
const SAYS_NOTHING = /^(\s*#|[-=*"'\s]*$)/;
/** OpenSSL's text about a block begins with a heading, such as "Certificate:" or "sha256 Fingerprint=8B:33". */
const HEADING =
  /^\s*((Bag|Key) Attributes|[\w -]{0,20}((Private|Public)[- ]Key|Parameters)[\w ]{0,20}:|Certificate(:$| Request\b| Revocation List| purposes)|X\.?509|(subject|issuer|serial|modulus|not(Before|After)|\w+Update|[\w-]+ Fingerprint)=)/i;
/** It goes on with what is indented, and with fields: a name and then no sentence, as in "Cofactor: 1 (0x1)". */
const FIELD =
  /^(\s|(?!error|fail|status)[a-z][\w ()/-]*: *(\S*|\d+ (\(.*\)|bits))$|Alias: |No (.*parameter|\w+ (Uses|Certificates)\.))/i;
/** These stand in front of their block, so after the last block they belong to one that is missing. */
const PREAMBLE = /^Bag Attributes/m;
/** What s_client and keytool print around their blocks has no fixed form. */
const TRANSCRIPT = /^(CONNECTED\(|Certificate chain$|Server certificate$|Alias name: )/m;
const SEQUENCE = 0x30;
const OBJECT_IDENTIFIER = 0x06;
const INDEFINITE = 0x80;

/** Where the SEQUENCEs and identifiers of curves end that begin at `start`. */
function endOfDer(bytes: Buffer, start: number): number {
  for (let at = start; ; ) {
    const first = bytes[at + 1];
    if ((bytes[at] !== SEQUENCE && bytes[at] !== OBJECT_IDENTIFIER) || first === undefined) return at;
    if (first === INDEFINITE) return Math.max(at, bytes.lastIndexOf("\0\0") + 2);
    const length = first < INDEFINITE ? undefined : bytes.subarray(at + 2, at + 2 + first - INDEFINITE);
    const end = at + 2 + (length ? length.length + length.reduce((size, byte) => 256 * size + byte, 0) : first);
    if (end > bytes.length) return at;
    at = end;
  }
}

/** The bytes outside the DER that begins the file, and outside that at each of the offsets. */
export function textOf(bytes: Buffer, offsets: number[] = []): string {
  let [text, at] = ["", 0];
  for (const offset of [0, ...offsets]) {
    if (offset < at) continue;
    text += bytes.toString("latin1", at, offset);
    at = endOfDer(bytes, offset);
  }
  // UTF-16 and UTF-32 are ASCII with NULs, after a byte-order mark. Four in a row are what a crash leaves of data.
  return (text + bytes.toString("latin1", at)).replace(/\xef\xbb\xbf|\xff\xfe|\xfe\xff|\0(?!\0{3})/g, "");
}

/** The first line of stray text, counting from 1. A line may also be a title: underlined, or one of `titles`. */
export function findStrayLine(text: string, titles?: Set<string>): number | undefined {
  if (titles !== undefined && TRANSCRIPT.test(text)) return undefined;
  const digits = text.replace(/\s/g, "");
  if (/^[\w+/-]{32}[\w+/-]*=*$/.test(digits) && !/ [a-z]+ |-----/.test(text))
    return findStrayLine(textOf(Buffer.from(digits, /^[\da-f]*$/i.test(digits) ? "hex" : "base64")), titles) && 1;
  const fillLines = (filler: string) => (known: string) => known.replace(/.+/g, filler);
  const lines = text
    .replace(PEM_BLOCK, fillLines("*"))
    .replace(PRINTED_FIELDS, fillLines(""))
    .split(/\r\n?|\n/);
  let isUnderHeading = false;
  for (const [at, line] of lines.map((each) => each.trimEnd()).entries()) {
    if (SAYS_NOTHING.test(line)) isUnderHeading &&= line === "";
    else isUnderHeading = HEADING.test(line) || (isUnderHeading && FIELD.test(line));
    const isTitle = titles?.has(line) || lines[at + 1]?.startsWith("===");
    if (!isUnderHeading && !isTitle && !SAYS_NOTHING.test(line)) return at + 1;
  }
  return PREAMBLE.test(text.slice(text.lastIndexOf("-----END ") + 1)) ? lines.length : undefined;
}
