// Finds what is left over from an object that the other stages did not get: that is damage, never silence.
import {
  DER_SEQUENCE,
  KIND_CERTIFICATE,
  KIND_CERTIFICATE_OR_CRL,
  KIND_CRL,
  KIND_PKCS12,
  type Kind,
} from "../../generated/abi.js";
import { BAD_CHARACTER, CORRUPT_BLOCK, CUT_OFF, HEADLESS, READ_AS_TEXT } from "../../x509/errors.js";
import { mayBeginObject, mayHoldDates, type Reading, read } from "../../x509/reader.js";
import { byteSet, DIGIT, excerpt, FILLER, find, has, is, skip, skipBack, startsWith } from "../characters.js";
import { type Damage, damage, PARTS } from "../pieces.js";
import { alphabetAt, headAt, OPENERS } from "./heads.js";
import type { Marker, Section } from "./sections.js";

/** Longer than names in source code and in settings are. */
const SHORTEST_BODY = 48;
/** How far before its dates a certificate that was read as text may begin. */
const LONGEST_HEAD = 2048;

// biome-ignore-start lint/suspicious/noControlCharactersInRegex: these look for DER
const TIME_TAG = /* @__PURE__ */ byteSet(/[\x17\x18]/);
const LANDMARK = /* @__PURE__ */ byteSet(/[\x03\x17\x18]/);
/** The version 3 and the identifier 1.2.840.113549.1.7.1, whose bytes 86 F7 have turned into other characters. */
const MISREAD_STORE = /^\x02\x01\x030.{1,12}\x06[\t ]\*.{1,3}H(?![\x86\xf7])[ ?\x80-\xff]{1,6}[\r\n]\x01\x07\x01/s;
const TWO_TIMES = /^(?:\x17\r\d{12}Z|\x18\x0f\d{14}Z){2}/;
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: as above
/** A SEQUENCE whose length begins with 0x82, which has become U+FFFD, or was read as Latin-1 or Windows-1252. */
const MISREAD_LENGTH = /0(\xef\xbf\xbd|\xc2\x82|\xe2\x80\x9a)/;
const BLANK = /* @__PURE__ */ byteSet(/[\s>#\x80-\xff-]/);
const CODE = /* @__PURE__ */ byteSet(/["'`$%{(;\x7f]/);
const FOREIGN = /* @__PURE__ */ byteSet(/[^\w\s+/=>\x80-\xff-]/);
const WITHIN_BODY = /* @__PURE__ */ byteSet(/[\w\s+/=>#\x7f-\xff-]/);
const ANY_OPENER = /* @__PURE__ */ OPENERS.map((isOpener, byte) => isOpener | Number(byte === DER_SEQUENCE));

/**
 * An object that is cut off within its signature takes what follows for the rest of that, and would hide the
 * next one. Nothing else in a signature looks like the start of an object.
 */
export function hidesAnother(bytes: Uint8Array, start: number, { signature, signatureEnd }: Reading): boolean {
  const within = bytes.subarray(0, start + signatureEnd);
  for (
    let at = find(ANY_OPENER, within, start + signature);
    at < within.length;
    at = find(ANY_OPENER, within, at + 1)
  ) {
    const isDer = bytes[at] === DER_SEQUENCE;
    if (isDer && !mayBeginObject(bytes, at)) continue;
    const alphabet = isDer ? undefined : alphabetAt(bytes, at);
    const head = isDer ? read(bytes.subarray(at, at + 256)) : alphabet && headAt(bytes, at, alphabet)?.reading;
    if (head?.isCertain && mayHoldDates(head.kind)) return true;
  }
  return false;
}

function kindOfDates(text: Uint8Array, at: number): Kind | undefined {
  const firstEnd = at + 2 + (text[at + 1] ?? 0);
  if (!is("Z", text, firstEnd - 1) || !has(TIME_TAG, text, firstEnd)) return undefined;
  const near = excerpt(text, at, at + 40);
  const length = TWO_TIMES.exec(near)?.[0].length;
  if (length === undefined) return undefined;
  const [following, isUtc] = [near.slice(length), text[at + 1] === 13];
  // Other structures have pairs of GeneralizedTimes. In a CRL a list follows, and in a certificate the subject.
  if (text[at - 2] !== DER_SEQUENCE) return isUtc && /^[0\x80-\xff]/.test(following) ? KIND_CRL : undefined;
  return (isUtc ? /^0/ : /^0([^\x80-\xff]|\x80|\x81.|\x82..)1/s).test(following) ? KIND_CERTIFICATE : undefined;
}

/** The head of a PKCS#12 store that was read as text, if its version number stands at `at`. Its dates are encrypted. */
export function misreadStoreAt(bytes: Uint8Array, at: number): Damage | undefined {
  const head = startsWith("\x02\x01\x030", bytes, at) ? MISREAD_STORE.exec(excerpt(bytes, at, at + 48)) : null;
  return head ? damage(at, at + head[0].length, KIND_PKCS12, `the PKCS#12 store around ${READ_AS_TEXT}`) : undefined;
}

/** A pair of dates outside any object is what is left of one whose beginning is lost or mangled. */
export function* strayParts(text: Uint8Array): Generator<Damage, void> {
  for (let at = find(LANDMARK, text, 0), floor = 0; at < text.length; at = find(LANDMARK, text, at + 1)) {
    // In JSON, a store that was read as text shows only once its escapes are undone.
    const store = misreadStoreAt(text, at - 2);
    if (store !== undefined) yield store;
    const kind = has(TIME_TAG, text, at) ? kindOfDates(text, at) : undefined;
    if (kind === undefined) continue;
    const wasText = MISREAD_LENGTH.test(excerpt(text, Math.max(floor, at - LONGEST_HEAD), at));
    yield damage(at, at, kind, wasText ? READ_AS_TEXT : HEADLESS, PARTS.dates);
    floor = at;
  }
}

/** The kind that a label names, if a block without one is damaged: "CERTIFICATE", but not "PRIVATE KEY". */
function expectedKind(marker: Marker | undefined): Kind | undefined {
  return typeof marker?.format === "number" && mayHoldDates(marker.format) ? marker.format : undefined;
}

function hasRow(body: Uint8Array): boolean {
  for (let at = find(DIGIT, body, 0); at < body.length; ) {
    const end = skip(DIGIT, body, at);
    if (end - at >= SHORTEST_BODY) return true;
    at = find(DIGIT, body, end);
  }
  return false;
}

/** What is wrong with a block that gave no object, unless it is only a mention of its markers, as in source code. */
function faultOfBlock(body: Uint8Array, opening: Marker, isClosed: boolean): string | undefined {
  const first = skip(BLANK, body, 0);
  if (first === body.length) return isClosed && opening.hasDashes ? "its PEM block is empty" : undefined;
  if (!isClosed) {
    const run = skip(FILLER, body, first);
    const firstRun = excerpt(body, run, skip(DIGIT, body, run, run + SHORTEST_BODY));
    return firstRun.length === SHORTEST_BODY ? CORRUPT_BLOCK : /^M($|I(?!M$|ME))/.test(firstRun) ? CUT_OFF : undefined;
  }
  const isLaidOut = opening.hasDashes && (body.subarray(0, first).includes(0x0a) || is("M", body, first));
  if (!hasRow(body) && (find(CODE, body, first) < body.length || !isLaidOut)) return undefined;
  return find(FOREIGN, body, first) < body.length ? BAD_CHARACTER : CORRUPT_BLOCK;
}

/** A BEGIN line must be followed by an object, and rows before an END line must be one. `read` is where the last ended. */
export function auditSection(
  text: Uint8Array,
  { start, end, before, after }: Section,
  read: number,
): Damage | undefined {
  const [opened, closed] = [before?.begins && expectedKind(before), !after?.begins && expectedKind(after)];
  if (opened && before) {
    const fault = read > start ? undefined : faultOfBlock(text.subarray(start, end), before, closed === opened);
    return fault === undefined ? undefined : damage(before.start, end, opened, fault);
  }
  if (!closed) return undefined;
  const tail = text.subarray(skipBack(WITHIN_BODY, text, end, read), end);
  return hasRow(tail) ? damage(end, end, closed, HEADLESS, PARTS.rest) : undefined;
}

/** Input must not stop within a BEGIN line, or just after one. */
export function auditEnding(text: Uint8Array, { start, end, before, after }: Section): Damage | undefined {
  if (after !== undefined) return undefined;
  const opened = before?.begins ? expectedKind(before) : undefined;
  const isBlank = skip(BLANK, text, start) === end;
  const stub = /-----(B[A-Z\d ]{0,21}-{0,4})$/.exec(excerpt(text, end - 32, end))?.[1];
  const endsInBegin =
    stub !== undefined && ["BEGIN CERTIFICATE-----", "BEGIN X509 CRL-----"].some((line) => line.startsWith(stub));
  // Dashes alone count only on the line after a block.
  const endsInDashes = before?.begins === false && isBlank && /\n-{1,5}$/.test(excerpt(text, end - 6, end));
  const isCut = (opened !== undefined && isBlank) || endsInBegin || endsInDashes;
  const at = opened && isBlank && before ? before.start : end - 1;
  return isCut ? damage(at, end, opened ?? KIND_CERTIFICATE_OR_CRL, CUT_OFF) : undefined;
}
