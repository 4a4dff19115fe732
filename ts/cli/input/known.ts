// Whether a certificate file that gives no certificate holds only what belongs to a key or the like. A renewal that
// fails leaves the key, and then an error message where the certificate should be.
import { Buffer } from "node:buffer";

/** A whole block: its header lines, then its rows. A setting may have "\n" for their line ends. */
const PEM_BLOCK = /-----BEGIN ([ -,.-~]+)-----(?:\r?\n[ \t]*[\w-]+: .*$){0,8}[\s\w+/=\\]*-----END \1-----(?:\\n)?/gm;
const COMMENT = /^\s*(#|$)/;
/** What `openssl pkcs12`, `-text` and certtool print in front of a key or a request. Indented lines may follow each. */
const HEADING =
  /^\s*((Bag|Key) Attributes|([\w-]+ )?(Private|Public)[- ]Key( \w+| random art)?:|[\w#-]+[- ]Parameters:|Certificate Request:|(ASN1 OID|NIST CURVE|Field Type|curve|GROUP):)/i;
/** A small number of a key stands on its name's line. */
const SMALL_NUMBER =
  /^((public)?Exponent|Cofactor|pcounter|gindex|recommended-private-length|[ABGh]): +\d+( \(0x[\da-f]+\))?$/;
/** Such as "modulus:", before a line of hex. */
const NAME_OF_NUMBER = /^\w[\w ]*: *$/;
const HEX_LINE = /^\s+([\da-f]{2}:)*[\da-f]{2}:?\s*$/i;
const BASE64 = /^[\w+/-]{16,}=*$/;
const JAVA_KEYSTORE = /^(feedfeed|cececece)/;
const SEQUENCE = 0x30;
const INDEFINITE = 0x80;

function isKnownText(text: string): boolean {
  // Attributes stand in front of their block, so after the last block they are those of one that is missing.
  if (text.lastIndexOf("Bag Attributes") > text.lastIndexOf("-----END ")) return false;
  // In the place of a block stands a comment, which ends the lines that belong to a heading.
  const lines = text.replace(PEM_BLOCK, "\n#\n").split(/\r\n?|\n/);
  let isUnderHeading = false;
  return lines.every((line, at) => {
    if (COMMENT.test(line)) isUnderHeading &&= line.trim() === "";
    else if (!isUnderHeading || !/^\s/.test(line))
      isUnderHeading =
        HEADING.test(line) ||
        SMALL_NUMBER.test(line) ||
        (NAME_OF_NUMBER.test(line) && HEX_LINE.test(lines[at + 1] ?? ""));
    return isUnderHeading || COMMENT.test(line);
  });
}

/** Whether SEQUENCEs fill the bytes, but for white space at their end. */
function isAllDer(bytes: Buffer): boolean {
  let at = 0;
  while (bytes[at] === SEQUENCE && at + 1 < bytes.length) {
    const first = bytes.readUInt8(at + 1);
    if (first === INDEFINITE) return bytes.readUInt16BE(bytes.length - 2) === 0;
    const length = first < INDEFINITE ? undefined : bytes.subarray(at + 2, at + 2 + first - INDEFINITE);
    at += 2 + (length ? length.length + length.reduce((size, byte) => 256 * size + byte, 0) : first);
  }
  return at > 0 && at <= bytes.length && bytes.toString("latin1", at).trim() === "";
}

export function isAllKnown(bytes: Buffer): boolean {
  if (JAVA_KEYSTORE.test(bytes.toString("hex", 0, 4)) || isAllDer(bytes)) return true;
  // UTF-16 and UTF-32 are ASCII with NULs, after a byte-order mark. Four in a row are what a crash leaves of data.
  const text = bytes.toString("latin1").replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)|\0(?!\0{3})/g, "");
  if (isKnownText(text)) return true;
  const digits = text.replace(/\s/g, "");
  return BASE64.test(digits) && isAllKnown(Buffer.from(digits, /^[\da-f]*$/i.test(digits) ? "hex" : "base64"));
}
