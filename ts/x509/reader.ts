// The one reader, wasm/x509/reader.c. It alone decides what a DER element is.
import {
  DER_INDEFINITE,
  DER_LONG_TAG,
  DER_SEQUENCE,
  DER_TAG_0,
  FLAW_CUT_OFF,
  FLAW_NONE,
  type Flaw,
  FOUND_TIME_LENGTH,
  FOUND_TIME_TAG,
  FOUND_TIME_TEXT,
  KIND_CERTIFICATE,
  KIND_NONE,
  KIND_PKCS12,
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
  V_ASN1_INTEGER,
  V_ASN1_OBJECT,
} from "../generated/abi.js";
import type { Bytes } from "../runtime/bytes.js";
import { throwIfFailed, withCopy } from "../runtime/memory/block.js";
import { copyOut, readAscii, readText } from "../runtime/memory/heap.js";
import { running } from "../runtime/module/module.js";
import { certificatesModule } from "./module.js";

/** A time as it stands in an object, which the time module has yet to judge. */
export interface RawTime {
  tag: number;
  text: string;
}

/** What the reader made of some bytes. wasm/x509/reader.h describes the fields. */
export interface Reading {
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
const FIRST_LOOK = 2048;
/** The reader looks at the first headers of what follows an element. */
const BEYOND = 32;
const COST_OF_STEP = 4;
const TAG_PADDING = 0x80;
const SEQUENCE_NUMBER = 0x10;
const LF = 0x0a;
/** What an element is shows within this many bytes. To copy no more is a constant, which has no `cost`. */
const LONGEST_HEAD = 16 * FIRST_LOOK;

/** Whether the kind is a certificate, a CRL or a container of them. One that can't be read must be reported. */
export function mayHoldDates(kind: Kind): boolean {
  return kind >= KIND_CERTIFICATE && kind <= KIND_PKCS12;
}

/**
 * A quick test that spares the reader most "0"s of a text. Whatever the reader knows opens with up to three
 * SEQUENCEs and then a number, an identifier or a tagged part, none of which is a printable character.
 */
export function mayBeginObject(bytes: Uint8Array, start: number): boolean {
  let at = start;
  for (let depth = 0; depth < 3 && bytes[at] === DER_SEQUENCE && at + 1 < bytes.length; depth++) {
    at += 2 + Math.max((bytes[at + 1] as number) - DER_INDEFINITE, 0);
  }
  if (at + 1 >= bytes.length) return at > start;
  const identifier = bytes[at] as number;
  const next = bytes[at + 1] as number;
  // A tag in the long form goes on with padding or a small number. A line that ends in "?" is no such tag.
  if ((identifier & DER_LONG_TAG) === DER_LONG_TAG)
    return next === TAG_PADDING || (next <= SEQUENCE_NUMBER && next !== LF);
  const isTagged = identifier >= DER_TAG_0 && identifier <= DER_TAG_0 + 2;
  return at > start && (identifier === V_ASN1_INTEGER || identifier === V_ASN1_OBJECT || isTagged);
}

function timeAt(heap: Int32Array, time: Pointer): RawTime | undefined {
  const tag = heap[(time + FOUND_TIME_TAG) >> 2] as number;
  if (tag === 0) return undefined;
  const length = heap[(time + FOUND_TIME_LENGTH) >> 2] as number;
  const text = heap[(time + FOUND_TIME_TEXT) >> 2] as number;
  return { tag, text: length > TIME_TEXT_MAX ? "" : readAscii(certificatesModule, text, length) };
}

/**
 * Reads the element with which `bytes` begin. If one `isExpected`, an element of no known kind counts too.
 * A large one gets no `room` for its fields at first, so that a flaw at its end is found without that work.
 */
export function read(bytes: Uint8Array, isExpected = false, room = bytes.length > 2 * FIRST_LOOK ? 0 : 1024): Reading {
  return withCopy(certificatesModule, bytes, SIZE_OF_READING + room, (reading, copy) => {
    const out = reading + SIZE_OF_READING;
    running(certificatesModule).wasm.x509_read(reading, copy, bytes.length, Number(isExpected), out, room);
    throwIfFailed(certificatesModule);
    const { HEAP32 } = running(certificatesModule);
    const flaw = HEAP32[(reading + READING_FLAW) >> 2] as Flaw;
    const size = HEAP32[(reading + READING_SIZE) >> 2] as number;
    const textSize = HEAP32[(reading + READING_TEXT_SIZE) >> 2] as number;
    const start = timeAt(HEAP32, reading + READING_START);
    const copied = bytes.length > LONGEST_HEAD ? Math.min(size, bytes.length) : 0;
    const isPrinted = flaw === FLAW_NONE && start !== undefined && room > 0 && textSize <= room;
    return {
      kind: HEAP32[(reading + READING_KIND) >> 2] as Kind,
      isCertain: HEAP32[(reading + READING_IS_CERTAIN) >> 2] !== 0,
      flaw,
      size,
      signature: HEAP32[(reading + READING_SIGNATURE) >> 2] as number,
      signatureEnd: HEAP32[(reading + READING_SIGNATURE_END) >> 2] as number,
      isExact: HEAP32[(reading + READING_IS_EXACT) >> 2] !== 0,
      start,
      end: timeAt(HEAP32, reading + READING_END),
      text: isPrinted ? readText(certificatesModule, out, textSize) : undefined,
      textSize,
      cost: copied + COST_OF_STEP * (HEAP32[(reading + READING_STEPS) >> 2] as number),
    };
  });
}

/** `read` for an element within a long input, of which it copies only as much as the reader needs. */
export function readAt(bytes: Uint8Array, start: number, isExpected = false): Reading {
  const available = bytes.length - start;
  for (let look = FIRST_LOOK, spent = 0; ; ) {
    const reading = read(bytes.subarray(start, start + look), isExpected);
    const { kind, flaw, size, isCertain } = reading;
    const fits = flaw !== FLAW_CUT_OFF && size + BEYOND <= look;
    const cannotFit = size > available && (isCertain || !mayHoldDates(kind));
    // In a program, a chance "30 84" can claim megabytes without ever showing what they are.
    const isChance = !isCertain && !isExpected && look >= LONGEST_HEAD;
    reading.cost += spent;
    if (kind === KIND_NONE || fits || cannotFit || isChance || look >= available) return reading;
    spent = reading.cost;
    look = isCertain && size > 0 ? size + BEYOND : look * 4;
  }
}

/** The fields of a sound certificate or CRL, as wasm/x509/x509.h lays them out. */
export function print(bytes: Uint8Array, { text, textSize }: Reading): string {
  return text ?? print(bytes, read(bytes, false, Math.max(textSize, FIRST_LOOK)));
}

/** A sound certificate as `openssl x509 -outform DER` writes it. */
export function encode(bytes: Uint8Array): Bytes {
  // A definite length may take more room than an indefinite one did.
  const room = bytes.length + BEYOND;
  return withCopy(certificatesModule, bytes, room, (out, copy) =>
    copyOut(certificatesModule, out, running(certificatesModule).wasm.x509_encode(out, room, copy, bytes.length)),
  );
}
