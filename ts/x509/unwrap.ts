// Works out what form an input is in, and peels it down to DER.
import { copyIn, copyOut } from "../runtime/heap.js";
import { removeEscapes, withDecoded } from "./base64.js";
import { readDer } from "./der.js";
import { certificatesModule, withBlock } from "./module.js";
import { readPem } from "./pem.js";
import { EMPTY, ENCODED_PEM, HTML, type Search } from "./search.js";

/** How many encodings may lie around a PEM or DER file. */
const DEEPEST = 3;

let decoder: TextDecoder | undefined;

/** A SEQUENCE starts with the digit 0, so what follows must be something that text never has. */
function isDer(bytes: Uint8Array): boolean {
  const length = bytes[1] ?? 0;
  if (bytes[0] !== 0x30) return false;
  return (length >= 0x80 && length <= 0x84) || bytes.subarray(2, 8).some((byte) => byte === 2 || byte === 6);
}

/**
 * All that matters is ASCII, so UTF-16 and UTF-32 are read by dropping their NULs. Unlike trusting
 * a byte-order mark, that also reads files of different encodings that were joined.
 */
function toText(bytes: Uint8Array): string {
  // A copy serves too for shared memory, which browsers' decoders refuse.
  const plain = bytes.includes(0) || !(bytes.buffer instanceof ArrayBuffer) ? withoutNuls(bytes) : bytes;
  decoder ??= new TextDecoder();
  return decoder.decode(plain);
}

function withoutNuls(bytes: Uint8Array): Uint8Array {
  const kept = new Uint8Array(bytes.length);
  let length = 0;
  for (let i = 0; i < bytes.length; i++) {
    const byte = bytes[i] as number;
    // UTF-16 leaves the no-break space as one byte.
    if (byte !== 0) kept[length++] = byte === 0xa0 && (bytes[i - 1] === 0 || bytes[i + 1] === 0) ? 0x20 : byte;
  }
  return kept.subarray(0, length);
}

/** Values of bare base64, apart by their padding, by commas, or as RFC 9440's `:base64:`. */
function readBareBase64(search: Search, text: string, depth: number): void {
  for (const [match] of text.matchAll(/[^,:"'=[\]]+(?:=\s*){0,2}/g)) {
    const value = match.trim();
    if (value === "") continue;
    const before = search.found.length;
    let recognised = false;
    const decoded = withDecoded(value, (data, size) => {
      recognised = readBytes(search, copyOut(certificatesModule, data, size), depth + 1);
    });
    if (recognised || search.found.length > before) continue;
    // "MI" is how the DER of every certificate starts.
    if (before > 0 || /^MI[A-M]/.test(value))
      throw search.bad(decoded ? "it is cut off or corrupt" : "its base64 holds a character that does not belong");
    return;
  }
}

/** Returns whether the text was PEM. */
export function searchText(search: Search, given: string, depth: number): boolean {
  const text = given.includes("\0") ? toText(new TextEncoder().encode(given)) : given;
  if (readPem(search, text)) return true;
  if (depth === DEEPEST) return false;
  // A byte-order mark of UTF-16 has become U+FFFD by now.
  const plain = removeEscapes(text)
    .replace(/^[\s\ufffd]+/, "")
    .replace(/^(export +)?[\w.-]{1,40}(: +|=)(?=["':]?(MI|LS0t))/, "");
  if (readPem(search, plain)) return true;
  if (/<(!doctype html|html|head|body|title|h1)\b/i.test(plain.slice(0, 2048))) search.saw(HTML);
  else if (plain !== "") readBareBase64(search, plain, depth);
  else if (depth === 0) search.saw(EMPTY);
  if (search.found.length === 0 && plain.includes("LS0tLS1CRUdJTi")) search.saw(ENCODED_PEM);
  return false;
}

/** Returns whether the bytes were DER or PEM. */
export function readBytes(search: Search, bytes: Uint8Array, depth: number): boolean {
  if (!isDer(bytes)) return searchText(search, toText(bytes), depth);
  const size = bytes.length;
  withBlock(size, (data) => {
    copyIn(certificatesModule, data, bytes, size);
    readDer(search, data, size);
  });
  return true;
}
