// PEM_read_bio_ex, on the text of one block.
import {
  ERR_LIB_PEM,
  PEM_DATA,
  PEM_HEADER,
  PEM_LABEL,
  PEM_LENGTH,
  PEM_R_BAD_BASE64_DECODE,
  PEM_R_BAD_END_LINE,
  PEM_R_NO_START_LINE,
  type Pointer,
  SIZE_OF_PEM,
} from "../../generated/abi.js";
import { LINE_PIECE } from "../../pem/limits.js";
import type { Bytes } from "../../runtime/bytes.js";
import { BioError } from "../../runtime/error.js";
import { type Failure, takeFailure } from "../../runtime/memory/failure.js";
import { copyOut, readInt, view } from "../../runtime/memory/heap.js";
import { running } from "../../runtime/module/module.js";
import { decodeStrictUtf8, decodeUtf8 } from "../../runtime/text.js";
import { NEWLINE } from "../chain/byte-queue.js";
import { throwFor } from "../wasm-memory/failure.js";
import { bioModule, wasm } from "../wasm-memory/module.js";
import { withStaging } from "../wasm-memory/staging.js";
import { trimmedEnd } from "./markers.js";

const COLON = 0x3a;

/** One block of PEM. */
export interface PemBlock {
  /** What follows BEGIN, such as "CERTIFICATE". */
  label: string;
  /** Lines such as "Proc-Type: 4,ENCRYPTED", each with its newline. Most blocks have none. */
  header: string;
  /** The decoded bytes. Nothing is decrypted. */
  data: Bytes;
}

/** No cause quotes the block, which may be a key. */
export function badPem(cause: string, openssl?: BioError["openssl"]): BioError {
  return new BioError("BAD_PEM", `The PEM block is damaged: ${cause}`, openssl && { openssl });
}

/** OpenSSL has one reason for several flaws, and none for others, so the block's first and last lines decide. */
function causeOf(reason: number | undefined, text: Uint8Array): string {
  if (reason === PEM_R_NO_START_LINE) return "its BEGIN line is mangled";
  if (reason === PEM_R_BAD_BASE64_DECODE) return "its base64 is cut short, or holds a character that is not base64";
  const [firstEnd, lastStart] = [text.indexOf(NEWLINE) + 1, text.lastIndexOf(NEWLINE, -2) + 1];
  const lines = [text.subarray(0, firstEnd), text.subarray(lastStart)];
  const [first, last] = lines.map((line) => decodeUtf8(line.subarray(0, trimmedEnd(line))).trim());
  if (first?.replace("BEGIN", "END") !== last) return "its END line does not match its BEGIN line";
  if (firstEnd === lastStart) return "it is empty";
  // A header has a colon. Without one, OpenSSL has taken all in front of a blank line for a header.
  if (!text.includes(COLON))
    return "a blank line stands among its rows, or after them, or before rows that are not of 64 characters";
  if (reason === PEM_R_BAD_END_LINE) return "a blank or short line stands among its rows";
  return "its header must be followed by a blank line, and then by rows of 64 characters";
}

function refusal(failure: Failure | undefined, text: Uint8Array): BioError {
  if (failure !== undefined && failure.library !== ERR_LIB_PEM) throwFor(failure);
  return badPem(causeOf(failure?.reason, text), failure && { library: failure.library, reason: failure.reason });
}

function textAt(field: Pointer): string | undefined {
  const start = readInt(bioModule, field);
  return decodeStrictUtf8(view(bioModule, start, running(bioModule).HEAPU8.indexOf(0, start) - start));
}

function blockAt(pem: Pointer): PemBlock | BioError {
  const [label, header] = [textAt(pem + PEM_LABEL), textAt(pem + PEM_HEADER)];
  if (label === undefined || header === undefined) return badPem("its label or its header is not UTF-8");
  // OpenSSL takes whatever precedes a blank line for a header, even half of the rows.
  if (header !== "" && !header.includes(":")) return badPem("a blank line stands among its rows");
  const data = copyOut(bioModule, readInt(bioModule, pem + PEM_DATA), readInt(bioModule, pem + PEM_LENGTH));
  return { label, header, data };
}

/** Decodes a block's text where it stands in linear memory. Returns the error for a damaged block, and throws any other. */
export function decodePem(start: Pointer, size: number): PemBlock | BioError {
  const text = view(bioModule, start, size);
  const endLine = text.lastIndexOf(NEWLINE, -2) + 1;
  // OpenSSL would drop the rest of that row. After the END marker, as in a string of C, a NUL does no harm.
  if (wasm().pem_holds_nul(start, endLine)) return badPem("it holds a NUL");
  // OpenSSL would leave the rest of that line unread, and we would drop it.
  if (text.subarray(endLine + LINE_PIECE).some((byte) => byte !== 0)) return badPem("its END line is too long");
  return withStaging(SIZE_OF_PEM, (pem) => {
    if (!wasm().pem_read(pem, start, size)) return refusal(takeFailure(bioModule), view(bioModule, start, size));
    try {
      return blockAt(pem);
    } finally {
      wasm().pem_release(pem);
    }
  });
}
