// PEM's BEGIN and END lines. Objects are found without them; they only show where one is missing.
import * as abi from "../../generated/abi.js";
import {
  ALPHANUMERIC,
  byteSet,
  DASH,
  excerpt,
  find,
  has,
  is,
  LINE_END,
  STRING_BREAK,
  skip,
  skipBack,
  startsWith,
} from "../characters.js";
import type { Format, Span } from "../pieces.js";

/** Its span takes in its dashes. */
export interface Marker extends Span {
  /** What its label names. */
  format: Format;
  begins: boolean;
  hasDashes: boolean;
  /** It is a BEGIN line, or the start of one, with which a block of YAML ends. */
  endsValue?: boolean;
}

/** The text between two markers, or between a marker and an end of the text. */
export interface Section extends Span {
  before: Marker | undefined;
  after: Marker | undefined;
}

/**
 * The bytes at which to look for a marker. The N finds "BEGIN" and "END" in capitals. A dash finds "-----begin", and so do
 * 0x93 and 0x94, the last bytes of the long dashes that a word processor puts in its place.
 */
const LANDMARK = /* @__PURE__ */ byteSet(/[N\x93\x94-]/);
const ANY_DASH = /* @__PURE__ */ byteSet(/[\x80-\xff-]/);
const CAPITAL = /* @__PURE__ */ byteSet(/[A-Z]/);
const OTHER_LABEL = /* @__PURE__ */ byteSet(/[A-Z\d .]/);
const INITIAL = /* @__PURE__ */ byteSet(/[be]/i);
const WITHIN_LABEL = /* @__PURE__ */ byteSet(/[\s>+.#\x7f-\xff]/);
const COMMENT_SIGNS = /* @__PURE__ */ byteSet(/[ \t#>\x80-\xff]/);
const SPACE = /* @__PURE__ */ byteSet(/[\s>]/);
const WITHIN_BLOCK = /* @__PURE__ */ byteSet(/[\w\s+/=#>\x80-\xff-]/);
const HOLDS_ROW = /\bM[A-I]|[\w+/]{48}/;
const BEGINS_AS_DER = /^\W*M/;
export const BEGIN_LINES: string[] = ["-----BEGIN CERTIFICATE-----", "-----BEGIN X509 CRL-----"];
/** The sign of a block of YAML, or the END line of an earlier certificate in it; and then the indent. */
const OPENS_YAML_LINE = /(?: [|>][+-]?|-----)\r?\n( +)$/;
const LINE_AND_NEXT = /^(.*?) *[\r\n]+( *)/;
const LONGEST_LABEL = 64;
/** The bit that makes a letter small. */
const SMALL = 0x20;

/** A label comes before any that it begins with. */
const LABELS: [string, Format][] = [
  ["certificaterequest", abi.KIND_REQUEST],
  ["newcertificaterequest", abi.KIND_REQUEST],
  ["certificate", abi.KIND_CERTIFICATE],
  ["trustedcertificate", abi.KIND_CERTIFICATE],
  ["x509certificate", abi.KIND_CERTIFICATE],
  ["x509crl", abi.KIND_CRL],
  ["crl", abi.KIND_CRL],
  ["pkcs7", abi.KIND_SIGNED_DATA],
  ["cms", abi.KIND_SIGNED_DATA],
  ["pkcs12", abi.KIND_PKCS12],
  ["attributecertificate", abi.KIND_ATTRIBUTE_CERTIFICATE],
];

/** Where the letters end if the text has them here, in any case and with `between` them; else -1. */
function endOf(letters: string, text: Uint8Array, start: number, between?: Uint8Array): number {
  let at = start;
  for (let i = 0; i < letters.length; i++, at++) {
    if (between !== undefined) at = skip(between, text, at, start + LONGEST_LABEL);
    if (!has(ALPHANUMERIC, text, at) || ((text[at] as number) | SMALL) !== letters.charCodeAt(i)) return -1;
  }
  return at;
}

/** A marker's five dashes may be split between two string literals. */
function dashesBefore(text: Uint8Array, word: number, floor: number): number {
  const start = skipBack(DASH, text, word, floor);
  return word - start < 5 && startsWith(`-${STRING_BREAK}`, text, start - 2)
    ? Math.max(skipBack(DASH, text, start - 1, floor), floor)
    : start;
}

function dashesAfter(text: Uint8Array, labelEnd: number): number {
  const end = skip(DASH, text, labelEnd);
  return end - labelEnd < 5 && startsWith(`${STRING_BREAK}-`, text, end)
    ? skip(DASH, text, end + 1, labelEnd + 6)
    : end;
}

function markerAt(text: Uint8Array, word: number, from: number): Marker | undefined {
  const wordEnd = Math.max(endOf("begin", text, word), endOf("end", text, word));
  if (wordEnd < 0 || word < from || has(ALPHANUMERIC, text, word - 1)) return undefined;
  const dashes = word - skipBack(ANY_DASH, text, word, word - 3);
  // Without dashes, only capitals set a marker apart from prose.
  if (dashes === 0 && skip(CAPITAL, text, word, wordEnd) < wordEnd) return undefined;
  const marker = (format: Format, end: number): Marker => ({
    start: dashesBefore(text, word, from),
    end: dashesAfter(text, end),
    format,
    begins: wordEnd - word === "BEGIN".length,
    hasDashes: dashes > 0,
  });
  const initial = (text[skip(WITHIN_LABEL, text, wordEnd, wordEnd + LONGEST_LABEL)] ?? 0) | SMALL;
  for (const [label, format] of LABELS) {
    const end = label.charCodeAt(0) === initial ? endOf(label, text, wordEnd, WITHIN_LABEL) : -1;
    // With no dashes and no space, a short marker such as "ENDCRL" could be a part of some base64.
    if (end >= 0 && (end - word > 10 || dashes === 3 || !has(ALPHANUMERIC, text, wordEnd))) return marker(format, end);
  }
  if (dashes < 3 || !is("-", text, word - 1) || !is("-", text, word - 3)) return undefined;
  const labelEnd = skip(OTHER_LABEL, text, wordEnd, wordEnd + LONGEST_LABEL);
  const isKey = startsWith("KEY", text, labelEnd - 3) || startsWith("KEY BLOCK", text, labelEnd - 9);
  return marker(isKey ? abi.KIND_KEY : "other PEM", startsWith("--", text, labelEnd) ? labelEnd : wordEnd);
}

/** As in "tls.crt: |", an indented "-----BEGIN CERT", and then the next key. */
function cutLineAt(text: Uint8Array, word: number, from: number): Marker | undefined {
  const start = word - "-----".length;
  if (start < from || !is(" ", text, start - 1) || !startsWith("-----B", text, start)) return undefined;
  const indent = OPENS_YAML_LINE.exec(excerpt(text, start - LONGEST_LABEL, start))?.[1];
  const [, line = "", nextIndent = ""] = LINE_AND_NEXT.exec(excerpt(text, start, start + 2 * LONGEST_LABEL)) ?? [];
  if (indent === undefined || line === "" || nextIndent.length >= indent.length) return undefined;
  if (!BEGIN_LINES.some((whole) => whole.startsWith(line))) return undefined;
  const format = line.includes("CE") ? abi.KIND_CERTIFICATE : abi.KIND_CERTIFICATE_OR_CRL;
  return { start, end: start + line.length, format, begins: true, hasDashes: true, endsValue: true };
}

function nextMarker(text: Uint8Array, from: number): Marker | undefined {
  for (let at = find(LANDMARK, text, from); at < text.length; at = find(LANDMARK, text, at + 1)) {
    const isCapital = is("N", text, at);
    const word = !isCapital ? at + 1 : is("E", text, at - 1) ? at - 1 : is("I", text, at - 1) ? at - 4 : -1;
    const marker = has(INITIAL, text, word) ? (cutLineAt(text, word, from) ?? markerAt(text, word, from)) : undefined;
    if (marker !== undefined) return marker;
  }
  return undefined;
}

/** Cuts a text at its markers. */
export function* sections(text: Uint8Array): Generator<Section, void> {
  for (let before: Marker | undefined; ; ) {
    const start = before?.end ?? 0;
    const after = nextMarker(text, start);
    yield { start, end: after?.start ?? text.length, before, after };
    if (after === undefined) return;
    before = after;
  }
}

/** Whether rows follow the BEGIN line, which prose and source code may only mention. */
export function opensBlock(text: Uint8Array, { start, end, after }: Section): boolean {
  const next = excerpt(text, start, Math.min(end, start + 512));
  return (after?.begins === false ? HOLDS_ROW : BEGINS_AS_DER).test(next);
}

/**
 * OpenSSL skips a block whose BEGIN line is commented out. Returns where that block's rows end, or undefined
 * if the section opens no such block.
 */
export function commentedEnd(text: Uint8Array, { start, end, before, after }: Section): number | undefined {
  if (!before?.begins) return undefined;
  const line = skipBack(COMMENT_SIGNS, text, before.start);
  const beginsLine = line === 0 || has(LINE_END, text, line - 1);
  if (!beginsLine || !text.subarray(line, before.start).includes("#".charCodeAt(0))) return undefined;
  // A block whose markers alone are commented out must be closed, or its rows could be anything.
  if (after?.begins === false && skip(WITHIN_BLOCK, text, start, end) === end) return end;
  let rowsEnd = start;
  while (rowsEnd < end && is("#", text, skip(SPACE, text, rowsEnd, end))) {
    rowsEnd = find(LINE_END, text.subarray(0, end), skip(SPACE, text, rowsEnd, end));
  }
  return rowsEnd;
}
