// Reads the records that wasm/details/details.h describes.
import {
  DETAIL_CORRUPT,
  DETAIL_REPEATED,
  type Detail,
  KIND_CERTIFICATE,
  type Link,
  RECORD_DETAIL,
  RECORD_SIZE,
  SIZE_OF_RECORD,
} from "../generated/abi.js";
import type { Bytes } from "../runtime/bytes.js";
import { throwIfFailed, withCopy } from "../runtime/memory/block.js";
import { copyOut } from "../runtime/memory/heap.js";
import { running } from "../runtime/module/module.js";
import { decodeUtf8 } from "../runtime/text.js";
import { damaged } from "../x509/errors.js";
import { detailsModule } from "./module.js";

/** The second adds the records of wasm/verify/links.h. */
export type Printer = "details_print" | "links_print";
export type TakeRecord = (detail: Detail | Link, bytes: Bytes) => void;

/** The first room is enough for most certificates. */
function print(der: Uint8Array, printer: Printer, room = 4 * der.length): Bytes {
  const printed = withCopy(detailsModule, der, room, (out, copy) => {
    const size = running(detailsModule).wasm[printer](out, room, copy, der.length);
    throwIfFailed(detailsModule);
    return size > room ? size : copyOut(detailsModule, out, size);
  });
  return typeof printed === "number" ? print(der, printer, printed) : printed;
}

/** An extension that is corrupt, or appears twice. */
export interface Fault {
  extension: string;
  /** In words, for a message. */
  cause: string;
}

/** Hands each record of a sound certificate to `take`. Returns the extensions that are at fault, each once. */
export function readRecords(der: Uint8Array, take?: TakeRecord, printer: Printer = "details_print"): Fault[] {
  const records = print(der, printer);
  const view = new DataView(records.buffer);
  const faults: Fault[] = [];
  for (let at = 0; at < records.length; ) {
    const detail = view.getInt32(at + RECORD_DETAIL, true) as Detail | Link;
    const start = at + SIZE_OF_RECORD;
    at = start + view.getInt32(at + RECORD_SIZE, true);
    const bytes = records.subarray(start, at);
    if (detail !== DETAIL_CORRUPT && detail !== DETAIL_REPEATED) {
      take?.(detail, bytes);
      continue;
    }
    const extension = decodeUtf8(bytes);
    const cause = `its ${extension} extension ${detail === DETAIL_CORRUPT ? "is corrupt" : "appears twice"}`;
    if (!faults.some((known) => known.extension === extension)) faults.push({ extension, cause });
  }
  return faults;
}

export function refuseFaults([first]: Fault[]): void {
  if (first !== undefined) throw damaged(KIND_CERTIFICATE, first.cause, 1);
}
