// PEM_write_bio. It checks nothing, so what could not be read back is refused here.
import { checkBytes, checkOptions, wrongType } from "../runtime/arguments.js";
import type { Bytes } from "../runtime/bytes.js";
import { BioError } from "../runtime/error.js";
import { throwIfFailed, withCopy } from "../runtime/memory/block.js";
import { copyOut } from "../runtime/memory/heap.js";
import { giveBackMemory, running } from "../runtime/module/module.js";
import { decodeUtf8, utf8Encoder } from "../runtime/text.js";
import { LARGEST_BLOCK, LINE_PIECE, tooLarge } from "./limits.js";
import { pemModule } from "./module.js";

/** The options of `formatPem`, and of a BIO's `writePem`. */
export interface PemOptions {
  /** Lines such as "Proc-Type: 4,ENCRYPTED". The last needs no newline. */
  header?: string | undefined;
}

/** With its newline, a line must fit in one piece. */
const LONGEST_LINE = LINE_PIECE - 1;
const LONGEST_LABEL = LONGEST_LINE - "-----BEGIN -----".length;
/** RFC 7468 3, less the colon, with which OpenSSL would take the END line for a header. */
const LABEL = /^[!-,.-9;-~]([ -]?[!-,.-9;-~])*$/;
/** OpenSSL drops the white space that ends a line, and a line with nothing else ends the header. */
const HEADER_LINE = /^[\t -~]*[!-~]$/;

function checkLabel(label: unknown): string {
  if (typeof label !== "string") throw wrongType("label", "a string", label);
  if (label.length <= LONGEST_LABEL && LABEL.test(label)) return label;
  const rule = `words of ASCII with no colon, joined by single spaces or dashes, and ${LONGEST_LABEL} characters at most`;
  throw new BioError("INVALID_ARGUMENT", `label must be like "X509 CRL": ${rule}`);
}

function faultOfHeader(lines: string[]): string | undefined {
  if (lines.some((line) => line.includes("-----"))) return "it holds the five dashes of a BEGIN or END line";
  if (lines.some((line) => line.length > LONGEST_LINE)) return `a line has over ${LONGEST_LINE} characters`;
  if (!lines.every((line) => HEADER_LINE.test(line)))
    return "a line is blank, ends in white space, or is not printable ASCII";
  return lines[0]?.includes(":") ? undefined : 'its first line is not like "Name: value"';
}

/** Returns it with a newline after each line, as PEM_write_bio needs it. */
function checkHeader(header: unknown = ""): string {
  if (typeof header !== "string") throw wrongType("header", "a string", header);
  if (header === "") return header;
  if (header.length > LARGEST_BLOCK) throw tooLarge("the header alone has more");
  const lines = header.endsWith("\n") ? header.slice(0, -1) : header;
  const fault = faultOfHeader(lines.split("\n"));
  if (fault !== undefined) throw new BioError("INVALID_ARGUMENT", `header would break the PEM block: ${fault}`);
  return `${lines}\n`;
}

function sizeOfText(label: string, header: string, size: number): number {
  const digits = 4 * Math.ceil(size / 3);
  const markers = "-----BEGIN -----\n-----END -----\n".length + 2 * label.length;
  return markers + (header === "" ? 0 : header.length + 1) + digits + Math.ceil(digits / 64);
}

/** The block's text as bytes, which unlike a string can be wiped. */
export function encodePem(givenLabel: unknown, data: unknown, options: PemOptions | undefined): Bytes {
  const [label, header] = [checkLabel(givenLabel), checkHeader(checkOptions(options).header)];
  const bytes = checkBytes(data, "data", "a Uint8Array or an ArrayBuffer");
  if (bytes.length === 0) throw new BioError("INVALID_ARGUMENT", "data is empty, and OpenSSL reads no such block");
  const room = sizeOfText(label, header, bytes.length);
  if (room > LARGEST_BLOCK) throw tooLarge("that is about 47 MiB of data");
  const strings = utf8Encoder().encode(`${label}\0${header}\0`);
  try {
    return withCopy(pemModule, bytes, strings.length + room, (labelCopy, dataCopy) => {
      const { HEAPU8, wasm } = running(pemModule);
      const [headerCopy, out] = [labelCopy + label.length + 1, labelCopy + strings.length];
      HEAPU8.set(strings, labelCopy);
      const length = wasm.pem_write(labelCopy, headerCopy, dataCopy, bytes.length, out, room);
      throwIfFailed(pemModule);
      return copyOut(pemModule, out, length);
    });
  } finally {
    giveBackMemory(pemModule);
  }
}

/**
 * The text that PEM_write_bio writes.
 *
 * @param label - What follows BEGIN, such as "CERTIFICATE".
 * @param data - The bytes to encode, usually DER.
 * @param options - `header` adds lines in front of the data.
 * @throws {BioError} INVALID_ARGUMENT if the label or the header would break the block's form, or `data` is empty.
 * @example
 * ```js
 * import { formatPem } from "openssl-bio";
 *
 * console.log(formatPem("NOTE", Uint8Array.of(1, 2, 3)).split("\n").join(" ").trim()); // -----BEGIN NOTE----- AQID -----END NOTE-----
 * ```
 */
export function formatPem(label: string, data: Uint8Array | ArrayBufferLike, options?: PemOptions): string {
  return decodeUtf8(encodePem(label, data, options));
}
