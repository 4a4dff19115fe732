// Finds digits that begin as a DER element. Its length says where they should end, so a cut shows.
import * as abi from "../../generated/abi.js";
import { allocate } from "../../runtime/memory/room.js";
import { causeOf } from "../../x509/errors.js";
import {
  ALPHANUMERIC,
  byteSet,
  DIGIT,
  FILLER,
  find,
  has,
  SHORTEST_ROW,
  skip,
  skipBack,
  startsWith,
} from "../characters.js";
import type { Damage, Diagnosis, Value } from "../pieces.js";
import { damage, orForeign, PARTS, TOO_MANY_BROKEN, value } from "../pieces.js";
import { read, readAt } from "../reader.js";
import { followsFramedRow } from "../rows/framed.js";
import { alphabetAt, type Head, headAt, OPENERS } from "../rows/heads.js";
import { ownsLastRow } from "../rows/last-row.js";
import { decodeRows, hasLostPlus, lastOfRows, type NextRow, plainRows, type Rows, rowOrigins } from "../rows/rows.js";
import { causeOfSpaces, isShortened, SHORTENED } from "./causes.js";
import { strayParts } from "./traces.js";

/** To decode this much is a constant for each head, and so needs no allowance. */
const FREE_DECODING = 4096;
/** What follows an element in one value: white space, more DER ("0"), a comment ("#") or PEM ("-"). */
const MAY_FOLLOW = /* @__PURE__ */ byteSet(/[\0- 0#-]/);
const AFTER_DIGITS = /* @__PURE__ */ byteSet(/[\s=>#\x7f-\xff]/);

/** One value, in the making. Long work is taken from `allowance`, which keeps the time linear. */
interface Attempt extends Head {
  text: Uint8Array;
  start: number;
  isClosed: boolean;
  allowance: { left: number };
}

type Decoded = Rows & { bytes: Uint8Array };

/** Decodes `size` bytes, or as many as there are. It asks for room in steps, since a false start may claim megabytes. */
function decode(
  { text, start, alphabet, allowance }: Attempt,
  next: NextRow,
  size: number,
  end = text.length,
): Decoded {
  for (let look = FREE_DECODING; ; look *= 16) {
    const out = allocate(Math.min(look, size, end - start));
    const rows = decodeRows(text.subarray(0, end), start, alphabet, next, out);
    allowance.left -= Math.max(rows.size - FREE_DECODING, 0);
    if (rows.size < look) return Object.assign(rows, { bytes: out.subarray(0, rows.size) });
  }
}

/** An indefinite length is known only once the element's end has been decoded. Returns 0 if it never is. */
function sizeOf(attempt: Attempt, next: NextRow): number {
  for (let look = FREE_DECODING, { size } = attempt.reading; ; look *= 4) {
    if (size > 0 || !attempt.isObject) return size;
    const { bytes } = decode(attempt, next, look);
    size = read(bytes).size;
    if (size === 0 && bytes.length < look) return 0;
  }
}

function toValue({ text, start, alphabet }: Attempt, next: NextRow, { bytes, end }: Decoded): Value {
  return value(start, end, bytes, "alone", rowOrigins(text, start, alphabet, next, bytes.length));
}

/** Other DER, such as a key or a timestamp reply, counts only if it is whole and its digits end with it. */
function otherValue(attempt: Attempt, next: NextRow, size: number): Value | undefined {
  const { text, start } = attempt;
  const rows = size <= text.length - start ? decode(attempt, next, size) : undefined;
  if (rows?.size !== size || has(DIGIT, text, rows.end)) return undefined;
  const { kind } = readAt(rows.bytes, 0, true);
  // Only what follows a TBSCertificate shows whether it is what is left of a certificate.
  return kind === abi.KIND_NONE || kind === abi.KIND_TBS_CERTIFICATE ? undefined : toValue(attempt, next, rows);
}

function diagnose({ text, alphabet }: Attempt, { end }: Rows, kind: abi.Kind, isComplete: boolean): Diagnosis {
  const cutOff = causeOf(abi.FLAW_CUT_OFF, kind);
  const mayGoOn = !isComplete && skip(AFTER_DIGITS, text, end) < text.length;
  return { cause: mayGoOn ? orForeign(cutOff, alphabet.name) : cutOff, reason: "damaged" };
}

function follow(attempt: Attempt, next: NextRow): Value | Damage | undefined {
  const { text, start, alphabet, isClosed, frame } = attempt;
  const size = sizeOf(attempt, next);
  if (size === 0) return undefined;
  if (!attempt.isObject) return otherValue(attempt, next, size);
  const rows = decode(attempt, next, size);
  const isPlusLost = (): boolean => alphabet.bits === 6 && next !== frame && hasLostPlus(text, start, rows.end);
  if (rows.size === size && ownsLastRow(text, rows, alphabet, isClosed, isPlusLost)) {
    if (!has(DIGIT, text, rows.end)) return toValue(attempt, next, rows);
    // More may follow the element in the same value, such as OpenSSL's trust settings.
    const all = decode(attempt, next, Number.POSITIVE_INFINITY, lastOfRows(text, rows, next));
    if (rows.count === 0 || all.size === size || has(MAY_FOLLOW, all.bytes, size)) return toValue(attempt, next, all);
  }
  const { kind, isCertain } = readAt(rows.bytes, 0);
  const digits = { start, end: rows.end };
  const shown = isShortened(text, digits) ? SHORTENED : isPlusLost() ? causeOfSpaces(text, digits, size) : undefined;
  const { cause, reason } = shown ?? diagnose(attempt, rows, kind, rows.size === size);
  // After a cut, the rows that made up the length may be the next certificate, so only the first row is claimed.
  const cut = damage(start, skip(DIGIT, text, start), isCertain ? kind : attempt.reading.kind, cause);
  const [dates] = strayParts(rows.bytes.subarray(0, ((cut.end - start) * alphabet.bits) >> 3));
  return { ...cut, reason, parts: [PARTS.head, dates === undefined ? PARTS.head : PARTS.dates], reach: rows.end };
}

function valueAt(attempt: Attempt): Value | Damage | undefined {
  const framed = attempt.frame && follow(attempt, attempt.frame);
  return framed?.type === "value" ? framed : follow(attempt, plainRows(attempt.text, attempt.alphabet));
}

/** Whether `start` lies within a longer value, as the "MII" of a key does that happens to begin a row of its certificate. */
function isAmidRows(text: Uint8Array, start: number, floor: number): boolean {
  const row = skipBack(DIGIT, text, start, Math.max(floor, start - SHORTEST_ROW));
  if (start - row === SHORTEST_ROW) return true;
  const previousEnd = skipBack(FILLER, text, row, floor);
  const width = previousEnd - skipBack(DIGIT, text, previousEnd, floor);
  return width >= SHORTEST_ROW && skip(DIGIT, text, row, row + width + 1) === row + width;
}

export function* derValues(text: Uint8Array, isClosed: boolean): Generator<Value | Damage, void> {
  const allowance = { left: 16 * text.length };
  let floor = 0;
  for (let at = find(OPENERS, text, 0); at < text.length; at = find(OPENERS, text, Math.max(at + 1, floor))) {
    const beginsWord = !has(ALPHANUMERIC, text, at - 1) || startsWith("0x", text, at - 2);
    const alphabet = beginsWord ? alphabetAt(text, at) : undefined;
    const head = alphabet && !isAmidRows(text, at, floor) ? headAt(text, at, alphabet) : undefined;
    if (head === undefined || (head.frame && followsFramedRow(text, at, head.frame, floor))) continue;
    const found =
      allowance.left < 0
        ? damage(at, text.length, abi.KIND_CERTIFICATE_OR_CRL, TOO_MANY_BROKEN)
        : valueAt(Object.assign(head, { text, start: at, isClosed, allowance }));
    if (found === undefined) continue;
    yield found;
    floor = found.end;
  }
}
