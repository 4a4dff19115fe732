// Finds digits that begin as a DER element. Its length says where they should end, so a cut shows.
import {
  DER_INDEFINITE,
  DER_SEQUENCE,
  FLAW_CUT_OFF,
  KIND_CERTIFICATE_OR_CRL,
  KIND_NONE,
  KIND_TBS_CERTIFICATE,
} from "../../generated/abi.js";
import { allocate } from "../../runtime/memory/pool.js";
import { BAD_CHARACTER, causeOf, PLUS_LOST } from "../../x509/errors.js";
import { isVital, mayBeginObject, type Reading, read, readAt } from "../../x509/reader.js";
import { ALPHANUMERIC, DIGIT, FILLER, find, has, SHORTEST_ROW, skip, skipBack, startsWith } from "../characters.js";
import type { Alphabet } from "../encodings/alphabet.js";
import { ALPHABETS } from "../encodings/index.js";
import { type Damage, damage, TOO_MANY_BROKEN, type Value, value } from "../pieces.js";
import { decodeRows, framedRows, hasLostPlus, lastOfRows, type NextRow, ownsLastRow, plainRows } from "./rows.js";

/** Enough to reach the issuer behind the longest usual serial number. */
const HEAD = /* @__PURE__ */ new Uint8Array(60);
const GLANCE = /* @__PURE__ */ new Uint8Array(12);
/** In a shorter word, the start of a SEQUENCE is chance. */
const SHORTEST_HEAD = 8;
/** In characters decoded, as an allowance counts. */
const COST_OF_HEAD = 128;

/** The digits with which a SEQUENCE begins, "M" in base64 and "3" in hex, each with its alphabet's number from 1. */
export const OPENERS: Uint8Array = /* @__PURE__ */ new Uint8Array(256).map(
  (_, byte) => 1 + ALPHABETS.findIndex(({ bits, values }) => values[byte] === DER_SEQUENCE >> (8 - bits)),
);

/** The alphabet in which the two digits at `start` begin a SEQUENCE, if any. */
export function alphabetAt(text: Uint8Array, start: number): Alphabet | undefined {
  const alphabet = ALPHABETS[(OPENERS[text[start] as number] as number) - 1] as Alphabet;
  const { bits, values } = alphabet;
  const second = start + 1 < text.length ? (values[text[start + 1] as number] as number) : -1;
  return second >> (2 * bits - 8) === DER_SEQUENCE % (1 << (8 - bits)) ? alphabet : undefined;
}

interface Head {
  alphabet: Alphabet;
  reading: Reading;
  /** The reader is sure of a vital kind, or nearly. */
  isBelieved: boolean;
}

/** What the reader makes of the first digits from `start`. */
export function headAt(text: Uint8Array, start: number, alphabet: Alphabet): Head | undefined {
  const run = skip(DIGIT, text, start, start + HEAD.length) - start;
  const isRow = run >= Math.min(SHORTEST_ROW, text.length - 4);
  const plain = plainRows(text, alphabet);
  if (!isRow && !mayBeginObject(GLANCE.subarray(0, decodeRows(text, start, alphabet, plain, GLANCE).size), 0))
    return undefined;
  let { size } = decodeRows(text, start, alphabet, framedRows(text, start) ?? plain, HEAD);
  if (size < 5) return undefined;
  let reading = read(HEAD.subarray(0, size), true);
  // What follows a head that is cut short could be any text, so it is judged alone too.
  const inFirstRun = (run * alphabet.bits) >> 3;
  if (!isVital(reading.kind) && run >= SHORTEST_HEAD && run < HEAD.length && inFirstRun < size) {
    const alone = read(HEAD.subarray(0, inFirstRun));
    if (isVital(alone.kind)) [reading, size] = [alone, inFirstRun];
  }
  // Words can begin as one long SEQUENCE does, but hardly as two.
  const innerLength = HEAD.subarray(0, size)[3 + Math.max((HEAD[1] as number) - DER_INDEFINITE, 0)] ?? 0;
  const isLikely = run >= SHORTEST_HEAD && (innerLength > DER_INDEFINITE || size === HEAD.length);
  const isBelieved = isVital(reading.kind) && (reading.isCertain || isLikely);
  return isBelieved || (isRow && reading.kind !== KIND_NONE) ? { alphabet, reading, isBelieved } : undefined;
}

/** The alphabet in which a word that begins as a SEQUENCE is written, if one begins at `at`. */
function alphabetOfWord(text: Uint8Array, at: number): Alphabet | undefined {
  return has(ALPHANUMERIC, text, at - 1) && !startsWith("0x", text, at - 2) ? undefined : alphabetAt(text, at);
}

/** Whether an object begins in the text, or an element that is long enough to hold one. */
export function holdsHead(text: Uint8Array): boolean {
  for (let at = find(OPENERS, text, 0); at < text.length; at = find(OPENERS, text, at + 1)) {
    const alphabet = alphabetOfWord(text, at);
    const head = alphabet && headAt(text, at, alphabet);
    if (head && (head.isBelieved || head.reading.size > DER_INDEFINITE + 2)) return true;
  }
  return false;
}

/** Within the rows of a longer value, an element's first digits are chance, or a part of that value. */
function isAmidRows(text: Uint8Array, start: number, floor: number): boolean {
  const row = skipBack(DIGIT, text, start, Math.max(floor, start - SHORTEST_ROW));
  if (start - row === SHORTEST_ROW) return true;
  const previousEnd = skipBack(FILLER, text, row, floor);
  const width = previousEnd - skipBack(DIGIT, text, previousEnd, floor);
  return width >= SHORTEST_ROW && skip(DIGIT, text, row, row + width + 1) === row + width;
}

/** One value, in the making. Work that gives none is taken from `allowance`, which keeps the time linear. */
interface Attempt extends Head {
  text: Uint8Array;
  start: number;
  isClosed: boolean;
  allowance: { left: number };
}

function decode({ text, start, alphabet, allowance }: Attempt, next: NextRow, size: number, end = text.length) {
  const out = allocate(Math.min(size, end - start));
  const rows = decodeRows(text.subarray(0, end), start, alphabet, next, out);
  allowance.left -= Math.max(out.length, rows.end - start);
  return { ...rows, bytes: out.subarray(0, rows.size) };
}

/** An indefinite length is known only once the element's end has been decoded. Returns 0 if it never is. */
function sizeOf(attempt: Attempt, next: NextRow): number {
  for (let look = 4096, { size } = attempt.reading; ; look *= 4) {
    if (size > 0 || !attempt.isBelieved) return size;
    const { bytes } = decode(attempt, next, look);
    size = read(bytes).size;
    if (size === 0 && bytes.length < look) return 0;
  }
}

function follow(attempt: Attempt, next: NextRow, isFramed: boolean): Value | Damage | undefined {
  const { text, start, alphabet, isBelieved, isClosed } = attempt;
  const size = sizeOf(attempt, next);
  if (size === 0 || (!isBelieved && size > text.length - start)) return undefined;
  const rows = decode(attempt, next, size);
  const isComplete = rows.bytes.length === size;
  const goesOn = has(DIGIT, text, rows.end);
  if (!isBelieved) {
    const kind = isComplete && !goesOn ? readAt(rows.bytes, 0, true).kind : KIND_NONE;
    // Only what follows a TBSCertificate shows whether it is what is left of a certificate.
    return kind !== KIND_NONE && kind !== KIND_TBS_CERTIFICATE ? value(start, rows.end, rows.bytes) : undefined;
  }
  const lostPlus = (): boolean => alphabet.bits === 6 && !isFramed && hasLostPlus(text, start, rows.end);
  if (isComplete && ownsLastRow(text, rows, alphabet, isClosed, lostPlus)) {
    if (!goesOn) return value(start, rows.end, rows.bytes);
    // More may follow the element in the same value, such as OpenSSL's trust settings.
    const { bytes, end } = decode(attempt, next, Number.POSITIVE_INFINITY, lastOfRows(text, rows, next));
    if (rows.count === 0 || /[\0- 0#-]/.test(String.fromCharCode(bytes[size] ?? 0))) return value(start, end, bytes);
  }
  const { kind, isCertain } = readAt(rows.bytes, 0);
  const stopsWithinRun =
    !isComplete && !has(FILLER, text, rows.end) && !goesOn && has(ALPHANUMERIC, text, rows.end + 1);
  const cause = stopsWithinRun ? BAD_CHARACTER : causeOf(FLAW_CUT_OFF, kind);
  // What it took for its own may be the next value, so only its first row is claimed.
  const claimed = skip(DIGIT, text, start);
  return damage(start, claimed, isCertain ? kind : attempt.reading.kind, lostPlus() ? PLUS_LOST : cause);
}

function valueAt(attempt: Attempt): Value | Damage | undefined {
  const framed = framedRows(attempt.text, attempt.start);
  const found = framed && follow(attempt, framed, true);
  return found?.type === "value" ? found : follow(attempt, plainRows(attempt.text, attempt.alphabet), false);
}

export function* derValues(text: Uint8Array, isClosed: boolean): Generator<Value | Damage, void> {
  // Guessing finds objects too, only not where they are cut. So false starts merely end this way of looking, but
  // broken objects end the search.
  const forFalseStarts = { left: 2 * text.length + 1e5 };
  const forObjects = { left: 16 * text.length + 1e5 };
  for (
    let floor = 0, at = find(OPENERS, text, 0);
    at < text.length && forFalseStarts.left > 0;
    at = find(OPENERS, text, Math.max(at + 1, floor))
  ) {
    const alphabet = alphabetOfWord(text, at);
    if (alphabet === undefined || isAmidRows(text, at, floor)) continue;
    const head = headAt(text, at, alphabet);
    const allowance = head?.isBelieved ? forObjects : forFalseStarts;
    allowance.left -= COST_OF_HEAD;
    if (head === undefined) continue;
    const found =
      allowance.left < 0
        ? damage(at, text.length, KIND_CERTIFICATE_OR_CRL, TOO_MANY_BROKEN)
        : valueAt({ ...head, text, start: at, isClosed, allowance });
    if (found === undefined) continue;
    yield found;
    floor = found.end;
  }
}
