// Reads the records that wasm/details/details.h describes.
import {
  DETAIL_CORRUPT,
  DETAIL_REPEATED,
  type Detail,
  KIND_CERTIFICATE,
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

/** The records of most certificates are about as long as they are. */
function print(der: Uint8Array, room = 2 * der.length): Bytes {
  const printed = withCopy(detailsModule, der, room, (out, copy) => {
    const size = running(detailsModule).wasm.details_print(out, room, copy, der.length);
    throwIfFailed(detailsModule);
    return size > room ? size : copyOut(detailsModule, out, size);
  });
  return typeof printed === "number" ? print(der, printed) : printed;
}

/** An extension that is corrupt, or appears twice. */
export interface Fault {
  extension: string;
  /** In words, for a message. */
  cause: string;
}

/** Hands each record of a sound certificate to `take`. Returns the extensions that are at fault, each once. */
export function readRecords(der: Uint8Array, take?: (detail: Detail, bytes: Bytes) => void): Fault[] {
  const records = print(der);
  const view = new DataView(records.buffer);
  const faults: Fault[] = [];
  for (let at = 0; at < records.length; ) {
    const detail = view.getInt32(at + RECORD_DETAIL, true) as Detail;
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
