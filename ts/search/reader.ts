// The reader, as the search asks it: about any place in a long input.
import * as abi from "../generated/abi.js";
import { mayHoldDates } from "../x509/kinds.js";
import { certificatesModule } from "../x509/module.js";
import { BEYOND, FIRST_LOOK, LONGEST_HEAD, type Reading, readIn } from "../x509/reader.js";

/** For a look at the first bytes of something. It holds most certificates whole, and `search` wipes it. */
export const SCRATCH: Uint8Array = /* @__PURE__ */ new Uint8Array(6144);

const TAG_PADDING = 0x80;
const SEQUENCE_NUMBER = 0x10;
const LF = 0x0a;

/**
 * A quick test that spares the reader most "0"s of a text. Whatever the reader knows opens with up to three
 * SEQUENCEs and then a number, an identifier or a tagged part, none of which is a printable character.
 */
export function mayBeginObject(bytes: Uint8Array, start: number): boolean {
  let at = start;
  for (let depth = 0; depth < 3 && bytes[at] === abi.DER_SEQUENCE && at + 1 < bytes.length; depth++) {
    at += 2 + Math.max((bytes[at + 1] as number) - abi.DER_INDEFINITE, 0);
  }
  if (at + 1 >= bytes.length) return at > start;
  const identifier = bytes[at] as number;
  const next = bytes[at + 1] as number;
  // A tag in the long form goes on with padding or a small number. A line that ends in "?" is no such tag.
  if ((identifier & abi.DER_LONG_TAG) === abi.DER_LONG_TAG)
    return next === TAG_PADDING || (next <= SEQUENCE_NUMBER && next !== LF);
  const isTagged = identifier >= abi.DER_TAG_0 && identifier <= abi.DER_TAG_0 + 2;
  return at > start && (identifier === abi.V_ASN1_INTEGER || identifier === abi.V_ASN1_OBJECT || isTagged);
}

export function read(bytes: Uint8Array, isExpected = false): Reading {
  return readIn(certificatesModule, bytes, isExpected);
}

/** `read` for an element within a long input, of which it copies only as much as the reader needs. */
export function readAt(bytes: Uint8Array, start: number, isExpected = false): Reading {
  const available = bytes.length - start;
  for (let look = FIRST_LOOK, spent = 0; ; ) {
    const reading = read(bytes.subarray(start, start + look), isExpected);
    const { kind, flaw, size, isCertain } = reading;
    const fits = flaw !== abi.FLAW_CUT_OFF && size + BEYOND <= look;
    const cannotFit = size > available && (isCertain || !mayHoldDates(kind));
    // In a program, a chance "30 84" can claim megabytes without ever showing what they are.
    const isChance = !isCertain && !isExpected && look >= LONGEST_HEAD;
    reading.cost += spent;
    if (kind === abi.KIND_NONE || fits || cannotFit || isChance || look >= available) return reading;
    spent = reading.cost;
    look = isCertain && size > 0 ? size + BEYOND : look * 4;
  }
}
