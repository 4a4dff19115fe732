// Drives wasm/x509.c over a run of DER objects.
import {
  KIND_CERTIFICATE,
  KIND_CRL,
  KIND_PKCS7,
  KIND_UNKNOWN,
  type Kind,
  type Pointer,
  READING_LIST,
  READING_NEXT,
  READING_TEXT_LENGTH,
  SIZE_OF_READING,
} from "../generated/abi.js";
import { readInt, readText } from "../runtime/heap.js";
import { running } from "../runtime/module.js";
import { certificatesModule, throwIfOutOfMemory, wasm, withBlock } from "./module.js";
import type { Search } from "./search.js";

/** Enough for the fields of nearly every certificate. */
const USUAL_TEXT_SIZE = 2048;
const CUT_OFF = 1;

/** What a PEM label promised. With none, the DER may be anything. */
export interface Promised {
  /** OpenSSL's trust settings may follow each certificate. */
  trusted: boolean;
}

/** In the order of `enum flaw`. */
function describe(flaw: number, kind: Kind): string {
  if (flaw === CUT_OFF) return "it is cut off";
  const [start, end] = kind === KIND_CRL ? ["thisUpdate", "nextUpdate"] : ["notBefore", "notAfter"];
  const parts = [
    "DER structure",
    "serial number",
    "signature algorithm",
    "issuer name",
    `${start} time`,
    `${end} time`,
    "subject name",
    "public key",
    "list of extensions",
    "list of revoked certificates",
    "signature",
  ];
  return `its ${parts[flaw - 2]} is corrupt`;
}

function check(search: Search, flaw: number, kind: Kind): void {
  throwIfOutOfMemory();
  if (flaw !== 0) throw search.bad(describe(flaw, kind));
}

/** `split` is a call into the engine, which costs more than this loop. */
function fieldsOf(text: string): string[] {
  const fields: string[] = [];
  for (let start = 0, end = text.indexOf("\t"); end >= 0; start = end + 1, end = text.indexOf("\t", start)) {
    fields.push(text.slice(start, end));
  }
  return fields;
}

/** Reads one certificate or CRL, and returns where it ends. */
function readOne(search: Search, start: Pointer, end: Pointer, kind: Kind, capacity = USUAL_TEXT_SIZE): Pointer {
  const [length, next] = withBlock(SIZE_OF_READING + capacity, (reading) => {
    const text = reading + SIZE_OF_READING;
    check(search, wasm().x509_read(start, end - start, kind, text, capacity, reading), kind);
    const needed = readInt(certificatesModule, reading + READING_TEXT_LENGTH);
    if (kind !== search.wanted) search.saw(kind);
    else if (needed <= capacity) search.found.push(fieldsOf(readText(certificatesModule, text, needed)));
    return [needed, readInt(certificatesModule, reading + READING_NEXT)];
  });
  return length > capacity ? readOne(search, start, end, kind, length) : next;
}

function readPkcs7(search: Search, start: Pointer, end: Pointer): Pointer {
  const [after, listStart, listEnd] = withBlock(SIZE_OF_READING, (reading) => {
    const flaw = wasm().pkcs7_open(start, end - start, search.wanted, reading);
    throwIfOutOfMemory();
    if (flaw !== 0) throw search.bad(`the PKCS#7 around it is ${flaw === CUT_OFF ? "cut off" : "corrupt"}`);
    const field = (offset: number): number => readInt(certificatesModule, reading + offset);
    return [field(READING_NEXT), field(READING_LIST), field(READING_LIST + 4)];
  });
  for (let next = listStart; next < listEnd; ) next = readOne(search, next, listEnd, search.wanted);
  search.saw(KIND_PKCS7);
  return after;
}

/** Editors and shells add white space or NULs after a DER file. */
function skipPadding(start: Pointer, end: Pointer): Pointer {
  const { HEAPU8 } = running(certificatesModule);
  let next = start;
  while (next < end && (HEAPU8[next] as number) <= 0x20) next++;
  return next;
}

export function readDer(search: Search, start: Pointer, size: number, promised?: Promised): void {
  const end = start + size;
  let next = start;
  do {
    const kind = wasm().x509_identify(next, end - next);
    throwIfOutOfMemory();
    if (kind === KIND_PKCS7) {
      next = readPkcs7(search, next, end);
    } else if (promised !== undefined) {
      next = readOne(search, next, end, search.wanted);
      if (promised.trusted) next = wasm().x509_skip_trust(next, end - next);
      throwIfOutOfMemory();
    } else if (kind === KIND_CERTIFICATE || kind === KIND_CRL) {
      next = readOne(search, next, end, kind);
    } else if (kind === KIND_UNKNOWN || next !== start || search.found.length > 0) {
      // Among certificates, anything else is taken for a damaged one rather than left out.
      next = readOne(search, next, end, search.wanted);
    } else {
      search.saw(kind);
      return;
    }
    next = skipPadding(next, end);
  } while (next < end);
}
