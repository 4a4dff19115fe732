// The one reader, wasm/x509/reader.c. It alone decides what a DER element is.
import {
  type CertificatesExports,
  FLAW_NONE,
  type Flaw,
  FOUND_TIME_LENGTH,
  FOUND_TIME_TAG,
  FOUND_TIME_TEXT,
  type Kind,
  type Pointer,
  READING_END,
  READING_FLAW,
  READING_IS_CERTAIN,
  READING_IS_EXACT,
  READING_KIND,
  READING_SIGNATURE,
  READING_SIGNATURE_END,
  READING_SIZE,
  READING_START,
  READING_STEPS,
  READING_TEXT_SIZE,
  SIZE_OF_READING,
  TIME_TEXT_MAX,
} from "../generated/abi.js";
import type { Bytes } from "../runtime/bytes.js";
import { throwIfFailed, withCopy } from "../runtime/memory/block.js";
import { copyOut, readAscii, readText } from "../runtime/memory/heap.js";
import { type Module, running } from "../runtime/module/module.js";

/** The reader is linked into the certificates module, and into the details module too. */
export type ReaderModule = Module<CertificatesExports>;

/** A time as it stands in an object, which the time module has yet to judge. */
export interface RawTime {
  tag: number;
  text: string;
}

/** What the reader made of some bytes. wasm/x509/reader.h describes the fields. */
export interface Reading {
  module: ReaderModule;
  kind: Kind;
  isCertain: boolean;
  flaw: Flaw;
  size: number;
  signature: number;
  signatureEnd: number;
  isExact: boolean;
  start: RawTime | undefined;
  end: RawTime | undefined;
  /** A sound certificate's or CRL's fields, if they fitted in the room that they were given. */
  text: string | undefined;
  textSize: number;
  /** About what the reading took, in bytes, beyond what any reading may take. */
  cost: number;
}

/** Enough for most certificates, and quick to copy. */
export const FIRST_LOOK = 2048;
/** The reader looks at the first headers of what follows an element. */
export const BEYOND = 32;
const COST_OF_STEP = 4;
/** What an element is shows within this many bytes. To copy no more is a constant, which has no `cost`. */
export const LONGEST_HEAD = 16 * FIRST_LOOK;

function timeAt(module: ReaderModule, heap: Int32Array, time: Pointer): RawTime | undefined {
  const tag = heap[(time + FOUND_TIME_TAG) >> 2] as number;
  if (tag === 0) return undefined;
  const length = heap[(time + FOUND_TIME_LENGTH) >> 2] as number;
  const text = heap[(time + FOUND_TIME_TEXT) >> 2] as number;
  return { tag, text: length > TIME_TEXT_MAX ? "" : readAscii(module, text, length) };
}

/**
 * Reads the element with which `bytes` begin. If one `isExpected`, an element of no known kind counts too.
 * A large one gets no `room` for its fields at first, so that a flaw at its end is found without that work.
 */
export function readIn(
  module: ReaderModule,
  bytes: Uint8Array,
  isExpected = false,
  room = bytes.length > 2 * FIRST_LOOK ? 0 : 1024,
): Reading {
  return withCopy(module, bytes, SIZE_OF_READING + room, (reading, copy) => {
    const out = reading + SIZE_OF_READING;
    running(module).wasm.x509_read(reading, copy, bytes.length, Number(isExpected), out, room);
    throwIfFailed(module);
    const { HEAP32 } = running(module);
    const flaw = HEAP32[(reading + READING_FLAW) >> 2] as Flaw;
    const size = HEAP32[(reading + READING_SIZE) >> 2] as number;
    const textSize = HEAP32[(reading + READING_TEXT_SIZE) >> 2] as number;
    const start = timeAt(module, HEAP32, reading + READING_START);
    const copied = bytes.length > LONGEST_HEAD ? Math.min(size, bytes.length) : 0;
    const isPrinted = flaw === FLAW_NONE && start !== undefined && room > 0 && textSize <= room;
    return {
      module,
      kind: HEAP32[(reading + READING_KIND) >> 2] as Kind,
      isCertain: HEAP32[(reading + READING_IS_CERTAIN) >> 2] !== 0,
      flaw,
      size,
      signature: HEAP32[(reading + READING_SIGNATURE) >> 2] as number,
      signatureEnd: HEAP32[(reading + READING_SIGNATURE_END) >> 2] as number,
      isExact: HEAP32[(reading + READING_IS_EXACT) >> 2] !== 0,
      start,
      end: timeAt(module, HEAP32, reading + READING_END),
      text: isPrinted ? readText(module, out, textSize) : undefined,
      textSize,
      cost: copied + COST_OF_STEP * (HEAP32[(reading + READING_STEPS) >> 2] as number),
    };
  });
}

/** The fields of a sound certificate or CRL, as wasm/x509/x509.h lays them out. */
export function print(bytes: Uint8Array, { module, text, textSize }: Reading): string {
  return text ?? print(bytes, readIn(module, bytes, false, Math.max(textSize, FIRST_LOOK)));
}

/** A sound certificate as `openssl x509 -outform DER` writes it. */
export function encode(bytes: Uint8Array, { module }: Reading): Bytes {
  // A definite length may take more room than an indefinite one did.
  const room = bytes.length + BEYOND;
  return withCopy(module, bytes, room, (out, copy) =>
    copyOut(module, out, running(module).wasm.x509_encode(out, room, copy, bytes.length)),
  );
}
