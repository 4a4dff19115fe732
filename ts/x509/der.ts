// Drives wasm/x509.c over a run of DER objects.
import type { Pointer } from "../runtime/abi.js";
import { throwIfOutOfMemory } from "../runtime/failure.js";
import { readText, result } from "../runtime/heap.js";
import { runtime } from "../runtime/instance.js";
import { withStaging } from "../runtime/staging.js";
import { CERTIFICATE, CRL, PKCS7, type Search, UNKNOWN } from "./search.js";

/** Enough for the fields of nearly every certificate. */
const USUAL_TEXT_SIZE = 2048;
const CUT_OFF = 1;

/** What a PEM label promised. With none, the DER may be anything. */
export interface Promised {
  /** OpenSSL's trust settings may follow each certificate. */
  trusted: boolean;
}

/** In the order of `enum flaw`. */
function describe(flaw: number, kind: number): string {
  if (flaw === CUT_OFF) return "it is cut off";
  const [start, end] = kind === CRL ? ["thisUpdate", "nextUpdate"] : ["notBefore", "notAfter"];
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

function check(search: Search, flaw: number, kind: number): void {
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
function readOne(search: Search, start: Pointer, end: Pointer, kind: number, capacity = USUAL_TEXT_SIZE): Pointer {
  const { wasm, results } = runtime();
  const length = withStaging(capacity, (text) => {
    check(search, wasm.x509_read(start, end - start, kind, text, capacity, results), kind);
    if (kind !== search.wanted) search.saw(kind);
    else if (result(1) <= capacity) search.found.push(fieldsOf(readText(text, result(1))));
    return result(1);
  });
  return length > capacity ? readOne(search, start, end, kind, length) : result(0);
}

function readPkcs7(search: Search, start: Pointer, end: Pointer): Pointer {
  const { wasm, results } = runtime();
  const flaw = wasm.pkcs7_open(start, end - start, search.wanted, results);
  throwIfOutOfMemory();
  if (flaw !== 0) throw search.bad(`the PKCS#7 around it is ${flaw === CUT_OFF ? "cut off" : "corrupt"}`);
  const [after, listStart, listEnd] = [result(0), result(2), result(3)];
  for (let next = listStart; next < listEnd; ) next = readOne(search, next, listEnd, search.wanted);
  search.saw(PKCS7);
  return after;
}

/** Editors and shells add white space or NULs after a DER file. */
function skipPadding(start: Pointer, end: Pointer): Pointer {
  const { HEAPU8 } = runtime();
  let next = start;
  while (next < end && (HEAPU8[next] as number) <= 0x20) next++;
  return next;
}

export function readDer(search: Search, start: Pointer, size: number, promised?: Promised): void {
  const { wasm } = runtime();
  const end = start + size;
  let next = start;
  do {
    const kind = wasm.x509_identify(next, end - next);
    throwIfOutOfMemory();
    if (kind === PKCS7) {
      next = readPkcs7(search, next, end);
    } else if (promised !== undefined) {
      next = readOne(search, next, end, search.wanted);
      if (promised.trusted) next = wasm.x509_skip_trust(next, end - next);
      throwIfOutOfMemory();
    } else if (kind === CERTIFICATE || kind === CRL) {
      next = readOne(search, next, end, kind);
    } else if (kind === UNKNOWN || next !== start || search.found.length > 0) {
      // Among certificates, anything else is taken for a damaged one rather than left out.
      next = readOne(search, next, end, search.wanted);
    } else {
      search.saw(kind);
      return;
    }
    next = skipPadding(next, end);
  } while (next < end);
}
