// Offers each place in the bytes where DER may begin to the reader. What it accepts is taken whole.
import {
  DER_INDEFINITE,
  DER_SEQUENCE,
  FLAW_CUT_OFF,
  FLAW_NONE,
  KIND_CERTIFICATE_OR_CRL,
  KIND_NONE,
  KIND_REQUEST,
  V_ASN1_CONSTRUCTED,
  V_ASN1_GENERALIZEDTIME,
  V_ASN1_UTCTIME,
} from "../../generated/abi.js";
import { causeOf } from "../../x509/errors.js";
import { isVital, mayBeginObject, type Reading, readAt } from "../../x509/reader.js";
import { byteSet, find, is, LINE_END, skip, startsWith } from "../characters.js";
import {
  type Accepted,
  type Damage,
  damage,
  type Piece,
  type Setting,
  type Sight,
  sight,
  TOO_MANY_BROKEN,
} from "../pieces.js";
import { archiveAt } from "./archives.js";
import { hidesAnother } from "./audit.js";
import { END, plainBlockAt } from "./plain-pem.js";

// biome-ignore lint/suspicious/noControlCharactersInRegex: a SEQUENCE in either form, PEM, zip and gzip
const LANDMARK = /* @__PURE__ */ byteSet(/[0?P\x1f-]/);
const DASH = /* @__PURE__ */ byteSet(/-/);

/** The next place that is worth a closer look. */
function findCandidate(bytes: Uint8Array, from: number): number {
  for (let at = find(LANDMARK, bytes, from); at < bytes.length; at = find(LANDMARK, bytes, at + 1)) {
    const byte = bytes[at];
    if (
      byte === 0x2d
        ? startsWith("-----", bytes, at)
        : byte === 0x50 || byte === 0x1f
          ? archiveAt(bytes, at)
          : mayBeginObject(bytes, at)
    ) {
      return at;
    }
  }
  return bytes.length;
}

/** Text and noise can pass for an element of no known kind, though hardly for one that ends just where they do. */
function isLikelyOther(bytes: Uint8Array, at: number, setting: Setting, size?: number): boolean {
  const identifier = bytes[at] as number;
  const isTime = identifier === V_ASN1_UTCTIME || identifier === V_ASN1_GENERALIZEDTIME;
  if (setting === "inside" || !(isTime || identifier & V_ASN1_CONSTRUCTED)) return false;
  if (setting !== "guess" && (identifier === DER_SEQUENCE || isTime)) return true;
  const length = bytes[at + 1] ?? 0;
  return size === undefined && length >= DER_INDEFINITE ? true : at + (size ?? 2 + length) === bytes.length;
}

/** What a reading comes to. Where an object is due, one that breaks off very early is believed in too. */
function judge(bytes: Uint8Array, start: number, reading: Reading, isDue: boolean): Accepted | Damage | undefined {
  const { kind, size, signature } = reading;
  const flaw = signature > 0 && hidesAnother(bytes, start, reading) ? FLAW_CUT_OFF : reading.flaw;
  const end = start + size;
  if (flaw === FLAW_NONE) return { type: "accepted", start, end, bytes: bytes.subarray(start, end), reading };
  if (!isVital(kind) || !(reading.isCertain || isDue)) return undefined;
  // If its outer parts are sound, its end is known, and what it holds is still no object of the input's.
  return damage(start, signature > 0 && flaw !== FLAW_CUT_OFF ? end : start, kind, causeOf(flaw, kind));
}

class Carving {
  /** Where an element of any kind is expected: at the start, after another, and after a line of PEM. */
  expected = 0;
  /** Where an object is due: straight after another, or at a start that is known to be one. */
  due: number;
  /** What may still be read in vain, which keeps the time linear. */
  allowance: number;

  constructor(
    readonly bytes: Uint8Array,
    readonly setting: Setting,
  ) {
    this.due = bytes.length > 4 ? 0 : -1;
    this.allowance = 8 * bytes.length + 4096;
  }

  elementAt(at: number, isExpected: boolean): Accepted | Damage | Sight | undefined {
    const { bytes, setting } = this;
    const reading = readAt(bytes, at, isExpected);
    const { kind, size } = reading;
    const counts =
      kind !== KIND_NONE && (kind <= KIND_REQUEST || (isExpected && isLikelyOther(bytes, at, setting, size)));
    const found = counts
      ? judge(bytes, at, reading, at === this.due && setting !== "guess" && setting !== "inside")
      : undefined;
    if (found !== undefined && found.end > at) this.due = found.end;
    if (found?.type !== "accepted") this.allowance -= reading.cost;
    if (this.allowance < 0) return damage(at, bytes.length, KIND_CERTIFICATE_OR_CRL, TOO_MANY_BROKEN);
    return found ?? (reading.isCertain && setting !== "inside" ? sight(at, at + size, kind) : undefined);
  }

  pieceAt(at: number): Accepted | Damage | Sight | undefined {
    const { bytes, expected } = this;
    if (is("-", bytes, at)) {
      const block = at === expected || is("\n", bytes, at - 1) ? plainBlockAt(bytes, at) : undefined;
      if (block !== undefined && !hidesAnother(block.bytes, 0, block.reading)) return block;
      if (startsWith("-----", bytes, at)) this.expected = skip(LINE_END, bytes, skip(DASH, bytes, at));
      return undefined;
    }
    const archive = archiveAt(bytes, at);
    if (archive !== undefined) return sight(at, at === 0 ? bytes.length : at, archive);
    const isExpected = at === expected && isLikelyOther(bytes, at, this.setting);
    return isExpected || mayBeginObject(bytes, at) ? this.elementAt(at, isExpected) : undefined;
  }
}

export function* carve(bytes: Uint8Array, setting: Setting): Generator<Piece, void> {
  const carving = new Carving(bytes, setting);
  // The bytes from here to `at` have not been accounted for.
  let gap = 0;
  for (let at = 0; at < bytes.length; at = carving.expected > at ? carving.expected : findCandidate(bytes, at + 1)) {
    const piece = carving.pieceAt(at);
    if (piece === undefined) continue;
    if (piece.type !== "sight" && at > gap) yield { type: "gap", start: gap, end: at };
    yield piece;
    if (piece.type === "sight") continue;
    gap = piece.end;
    if (gap === at) continue;
    const next = skip(LINE_END, bytes, gap);
    // The audit must see an END line, to know that the dashes after it are a BEGIN line that was cut off.
    const needsEndLine =
      piece.type === "accepted" && piece.wasDecoded && next < bytes.length && next + 5 >= bytes.length;
    gap = needsEndLine ? gap - END.length : next;
    carving.expected = next;
  }
  if (gap < bytes.length) yield { type: "gap", start: gap, end: bytes.length };
}
