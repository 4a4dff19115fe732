// Offers each place in the bytes where DER may begin to the reader. What it accepts is taken whole.
import * as abi from "../../generated/abi.js";
import { causeOf } from "../../x509/errors.js";
import { isUnissued, mayHoldDates } from "../../x509/kinds.js";
import type { Reading } from "../../x509/reader.js";
import { byteSet, DASH, find, is, LINE_END, skip, startsWith } from "../characters.js";
import type { Accepted, Context, Damage, Piece, Unlisted } from "../pieces.js";
import { damage, PARTS, TOO_MANY_BROKEN } from "../pieces.js";
import { mayBeginObject, readAt } from "../reader.js";
import { archiveAt, findMember } from "./archives.js";
import { END, plainBlockAt } from "./plain-pem.js";
import { type FirstObjectIn, hidesAnother } from "./signature.js";
import { misreadStoreAt } from "./traces.js";

/** The first bytes of a SEQUENCE with a short and a long tag ("0", "?"), of zip ("P"), and of PEM. */
const LANDMARK = /* @__PURE__ */ byteSet(/[0?P-]/);
/** Before a SEQUENCE, this is a PKCS#12 store's version. */
const STORE_VERSION = 3;
const DASHES = "-----";
/** In fewer bytes than this, such as the text "00", a SEQUENCE is chance. */
const SHORTEST_STUB = 5;

function isCandidate(bytes: Uint8Array, at: number): boolean {
  if (is("-", bytes, at)) return startsWith(DASHES, bytes, at);
  if (is("P", bytes, at)) return is("K", bytes, at + 1) && archiveAt(bytes, at) !== undefined;
  return mayBeginObject(bytes, at) || bytes[at - 1] === STORE_VERSION;
}

/** The next place that is worth a closer look. */
function findCandidate(bytes: Uint8Array, from: number): number {
  let at = find(LANDMARK, bytes, from);
  while (at < bytes.length && !isCandidate(bytes, at)) at = find(LANDMARK, bytes, at + 1);
  return findMember(bytes, from, at);
}

/**
 * Whether to read an element of no known kind here. A file that begins with a SEQUENCE is DER. But "ab…" too reads as a tag and
 * a length, so any other tag, and anything in a guess, counts only if the element ends just where the bytes do.
 */
function isLikelyOther(bytes: Uint8Array, at: number, context: Context, size?: number): boolean {
  const identifier = bytes[at] as number;
  const isTime = identifier === abi.V_ASN1_UTCTIME || identifier === abi.V_ASN1_GENERALIZEDTIME;
  if (context === "inside" || !(isTime || identifier & abi.V_ASN1_CONSTRUCTED)) return false;
  if (context !== "guess" && (identifier === abi.DER_SEQUENCE || isTime)) return true;
  if (size !== undefined) return at + size === bytes.length;
  // Only the reader can tell where an element with a long length ends.
  const length = bytes[at + 1] ?? 0;
  return length >= abi.DER_INDEFINITE || at + 2 + length === bytes.length;
}

/** Whether `carve` could make anything but one gap of a guess. */
export function hasCandidate(guess: Uint8Array): boolean {
  return isLikelyOther(guess, 0, "guess") || findCandidate(guess, 0) < guess.length;
}

/** What a reading comes to. Where an object is due, even the few bytes 30 82 03 1F 30 are one that is cut off. */
function judge(
  { bytes, firstObjectIn }: Carving,
  start: number,
  reading: Reading,
  isDue: boolean,
): Accepted | Damage | undefined {
  const { kind, size, signature } = reading;
  const flaw = signature > 0 && hidesAnother(bytes, start, reading, firstObjectIn) ? abi.FLAW_CUT_OFF : reading.flaw;
  const end = start + size;
  if (flaw === abi.FLAW_NONE) return { type: "accepted", start, end, bytes: bytes.subarray(start, end), reading };
  if (!mayHoldDates(kind) || !(reading.isCertain || isDue)) return undefined;
  // If its outer parts are sound, its end is known, and a certificate in one of its extensions must not be listed.
  const claimed = signature > 0 && flaw !== abi.FLAW_CUT_OFF ? end : start;
  // A stub after other DER may be the algorithm that follows a cut certificate's signed part.
  const isStub = !reading.isCertain && start > 0;
  const first = flaw === abi.FLAW_HEADLESS ? PARTS.signedPart : isStub ? PARTS.rest : PARTS.head;
  const last = claimed > start ? PARTS.dates : first;
  return { ...damage(start, claimed, kind, causeOf(flaw, kind)), parts: [first, last], reach: end };
}

class Carving {
  /** Where an element of any kind is expected: at the start, after another, and after a line of PEM. */
  expected = 0;
  /** Where a certificate is due, so that even a stub of one is damage: at the start, and straight after another. */
  due: number;
  /** What may still be read in vain, which keeps the time linear. */
  allowance: number;

  constructor(
    readonly bytes: Uint8Array,
    readonly context: Context,
    readonly firstObjectIn: FirstObjectIn,
  ) {
    this.due = bytes.length >= SHORTEST_STUB ? 0 : -1;
    this.allowance = 8 * bytes.length + 4096;
  }

  elementAt(at: number, isExpected: boolean): Accepted | Damage | Unlisted | undefined {
    const { bytes, context } = this;
    const reading = readAt(bytes, at, isExpected);
    const { kind, size } = reading;
    const isKnown = mayHoldDates(kind) || isUnissued(kind);
    const isOther = !isKnown && kind !== abi.KIND_NONE && isExpected && isLikelyOther(bytes, at, context, size);
    const isDue = at === this.due && context !== "guess" && context !== "inside";
    const found = isKnown || isOther ? judge(this, at, reading, isDue) : undefined;
    if (found !== undefined && found.end > at) this.due = found.end;
    if (found?.type !== "accepted") this.allowance -= reading.cost;
    if (this.allowance < 0) return damage(at, bytes.length, abi.KIND_CERTIFICATE_OR_CRL, TOO_MANY_BROKEN);
    if (found !== undefined || !reading.isCertain || context === "inside") return found;
    return { type: "unlisted", start: at, end: at + size, format: kind };
  }

  pieceAt(at: number): Accepted | Damage | Unlisted | undefined {
    const { bytes, expected } = this;
    if (is("-", bytes, at)) {
      const block = at === expected || is("\n", bytes, at - 1) ? plainBlockAt(bytes, at) : undefined;
      if (block !== undefined && !hidesAnother(block.bytes, 0, block.reading, this.firstObjectIn)) return block;
      if (startsWith(DASHES, bytes, at)) this.expected = skip(LINE_END, bytes, skip(DASH, bytes, at));
      return undefined;
    }
    const archive = archiveAt(bytes, at, at === expected);
    if (archive !== undefined)
      return { type: "unlisted", start: at, end: at === 0 ? bytes.length : at, format: archive };
    const store = misreadStoreAt(bytes, at - 3);
    if (store !== undefined) return store;
    const isExpected = at === expected && isLikelyOther(bytes, at, this.context);
    return isExpected || mayBeginObject(bytes, at) ? this.elementAt(at, isExpected) : undefined;
  }
}

export function* carve(bytes: Uint8Array, context: Context, firstObjectIn: FirstObjectIn): Generator<Piece, void> {
  const carving = new Carving(bytes, context, firstObjectIn);
  // The bytes from here to `at` have not been accounted for.
  let gap = 0;
  for (let at = 0; at < bytes.length; at = carving.expected > at ? carving.expected : findCandidate(bytes, at + 1)) {
    const piece = carving.pieceAt(at);
    if (piece === undefined) continue;
    if (piece.type !== "unlisted" && piece.start > gap) yield { type: "gap", start: gap, end: piece.start };
    yield piece;
    if (piece.type === "unlisted") continue;
    gap = piece.end;
    if (gap === at) continue;
    const next = skip(LINE_END, bytes, gap);
    // The audit must see an END line, to know that the dashes after it are a BEGIN line that was cut off.
    const needsEndLine =
      piece.type === "accepted" && piece.wasDecoded && next < bytes.length && next + DASHES.length >= bytes.length;
    gap = needsEndLine ? gap - END.length : next;
    carving.expected = next;
  }
  if (gap < bytes.length) yield { type: "gap", start: gap, end: bytes.length };
}
