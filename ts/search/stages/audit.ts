// Checks that each PEM block gave an object. One that didn't is damage, unless its markers are only mentioned.
import { KIND_CERTIFICATE_OR_CRL, type Kind } from "../../generated/abi.js";
import { CORRUPT_BLOCK, CUT_OFF, HEADLESS } from "../../x509/errors.js";
import { mayHoldDates } from "../../x509/kinds.js";
import {
  ALPHANUMERIC,
  byteSet,
  DIGIT,
  excerpt,
  FILLER,
  find,
  has,
  is,
  STRING_END,
  skip,
  skipBack,
} from "../characters.js";
import { type Context, type Damage, damage, orForeign, PARTS } from "../pieces.js";
import { BEGIN_LINES, type Marker, type Section } from "./sections.js";

/** Names in source code are shorter than this. */
const SHORTEST_BODY = 48;
const LONGEST_NOISE = 160;
/** As much of a BEGIN line as there is. */
const BEGIN_LINE = /^-----BEGIN ((TRUSTED |X509 )?CE[A-Z]{0,9}|X5[\d CRL]{0,6})-{0,5}/;
/** Text goes on for this long, and noise seldom does. */
const MORE_TEXT = /^[\s!-~]{12}/;

// Each of these sets treats STRING_END ("\v") as code: "-----BEGIN…\0-----END…" in a program is two strings, and no block.
/** White space, quoting, comment signs and further dashes. */
const BLANK = /* @__PURE__ */ byteSet(/(?!\v)[\s>#\x80-\xff-]/);
/** What stands between two markers in `pem.startsWith("-----BEGIN…") && pem.endsWith("-----END…")`, or in Rust's format strings. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: those have lengths between their parts
const CODE = /* @__PURE__ */ byteSet(/["'`$%{(;\v\x01-\x08\x0e-\x1f\x7f]/);
/** Digits, padding and filler. */
const WITHIN_BODY = /* @__PURE__ */ byteSet(/(?!\v)[\w\s+/=>#\x7f-\xff-]/);
const NOT_BASE64 = /* @__PURE__ */ byteSet(/[^\w\s+/=>\x80-\xff-]/);
/** The first digits of DER, such as "M" or "MIIC", but not the "MIME" of a mail's header. */
const FIRST_DIGITS = /^M($|I(?!M$|ME))/;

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

/** A BEGIN line with no END line is a block only if digits follow. In a Go program, the next string follows with no gap. */
function faultOfOpenBlock(body: Uint8Array): string | undefined {
  const run = skip(FILLER, body, skip(BLANK, body, 0));
  const firstRun = excerpt(body, run, skip(DIGIT, body, run, run + SHORTEST_BODY));
  if (firstRun.length === SHORTEST_BODY && run > 0 && !is(STRING_END, body, run - 1)) return CORRUPT_BLOCK;
  return FIRST_DIGITS.test(firstRun) ? CUT_OFF : undefined;
}

function faultOfClosedBlock(body: Uint8Array, { hasDashes }: Marker, followsWord: boolean): string | undefined {
  const first = skip(BLANK, body, 0);
  // The strings of a Go or Rust program stand with nothing between them, so both markers may follow some other word.
  if (first === body.length) return hasDashes && !followsWord ? "its PEM block is empty" : undefined;
  // Prose has "from -----BEGIN CERTIFICATE----- up to -----END CERTIFICATE-----" on one line.
  const isLaidOut = hasDashes && (body.subarray(0, first).includes("\n".charCodeAt(0)) || is("M", body, first));
  const isMention = !hasRow(body) && (!isLaidOut || find(CODE, body, first) < body.length);
  if (isMention) return undefined;
  return find(NOT_BASE64, body, first) < body.length ? orForeign(CUT_OFF, "base64") : CORRUPT_BLOCK;
}

/** A BEGIN line must be followed by an object, and rows before an END line must be one. `read` is where the last ended. */
export function auditSection(
  text: Uint8Array,
  { start, end, before, after }: Section,
  read: number,
): Damage | undefined {
  const [opened, closed] = [before?.begins && expectedKind(before), !after?.begins && expectedKind(after)];
  if (opened && before) {
    if (read > start) return undefined;
    const body = text.subarray(start, end);
    const followsWord = has(ALPHANUMERIC, text, before.start - 1);
    const fault = closed === opened ? faultOfClosedBlock(body, before, followsWord) : faultOfOpenBlock(body);
    if (fault !== undefined) return damage(before.start, end, opened, fault);
    return before.endsValue && closed !== opened ? damage(before.start, start, opened, CUT_OFF) : undefined;
  }
  if (!closed) return undefined;
  const tail = text.subarray(skipBack(WITHIN_BODY, text, end, read), end);
  return hasRow(tail) ? damage(end, end, closed, HEADLESS, PARTS.rest) : undefined;
}

/** Whether a BEGIN line, or enough of one to name a kind, is the last text. The words after a guess's digits decode to noise. */
function isLastText(text: Uint8Array, { start }: Marker): boolean {
  const last = text.length < start + LONGEST_NOISE ? excerpt(text, start, text.length) : "";
  return BEGIN_LINE.test(last) && !MORE_TEXT.test(last.replace(BEGIN_LINE, ""));
}

/** Input must not stop within a BEGIN line, as in "-----BEGIN CERT", or just after one. */
export function auditEnding(
  text: Uint8Array,
  { start, end, before, after }: Section,
  context: Context,
): Damage | undefined {
  if (after !== undefined) return undefined;
  const isBlank = skip(BLANK, text, start) === end;
  const opened = before?.begins ? expectedKind(before) : undefined;
  if (before && ((opened && isBlank) || (context === "guess" && isLastText(text, before))))
    return damage(before.start, end, opened ?? KIND_CERTIFICATE_OR_CRL, CUT_OFF);
  const stub = /-----B[A-Z\d ]{0,21}-{0,4}$/.exec(excerpt(text, end - 32, end))?.[0];
  const endsInBegin = stub !== undefined && BEGIN_LINES.some((line) => line.startsWith(stub));
  // Dashes alone count only on the line after a block.
  const endsInDashes = before?.begins === false && isBlank && /\n-{1,5}$/.test(excerpt(text, end - 6, end));
  return endsInBegin || endsInDashes ? damage(end - 1, end, opened ?? KIND_CERTIFICATE_OR_CRL, CUT_OFF) : undefined;
}
