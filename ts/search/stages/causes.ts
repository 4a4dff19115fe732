// Why an object is damaged, where the text that it was decoded from shows that better than its bytes do.
import { PLUS_LOST } from "../../x509/errors.js";
import { excerpt, startsWith } from "../characters.js";
import { base64 } from "../encodings/base64.js";
import type { Diagnosis, Span, Value } from "../pieces.js";
import { isDense, runsOf } from "../rows/density.js";
import { hasLostPlus } from "../rows/rows.js";
import { guesses } from "./guesses.js";
import type { Section } from "./sections.js";

export const SHORTENED: Diagnosis = {
  cause: "it has been shortened, or a placeholder stands in its place",
  reason: "placeholder",
};

/** No one who shortens a certificate keeps more than this without keeping its dates. */
const LONGEST_PLACEHOLDER = 4096;
const LONGEST_REMARK = 256;

// biome-ignore lint/suspicious/noControlCharactersInRegex: a DER time's tag and length
const TIME = /\x17\r\d{12}Z|\x18\x0f\d{14}Z/;
/** "..." or "…" straight after digits, as in "MIIC..." and Node's "<Buffer 30 82 03 1f ...", but not after a word of the prose that follows. */
const ELLIPSIS = /(^\s*[\w+/]*|[\w+/]{16}|\d[\da-f]?[,:]|(\W[\da-f]{2}){4})\s*[[(<]?(\.\.\.|\xe2\x80\xa6)/i;
/** What people put into a closed block. */
const FILLED_IN = [
  // "...", "…", or a dot on each line; but not the "../" of a path in grep's output.
  /\.\s*\.(?![./])|\xe2\x80\xa6/,
  /([xXY*])\1{4}|xxx\s/,
  /\b(snip|redacted|omitted|etc\.)(?!\w)|REDACTED|EXAMPLE|REPLACE/,
  // A line that ends in a remark, such as "<your certificate>" or "(lines left out)".
  /\n[ \t]*[\w+/]* ?[<[({][^<>[\]\n]*[>\])}]\r?\n/,
];
/** What is left of real base64: its first digits, a row or its padding. "your certificate here" has none of these. */
const REAL_DIGITS = /(^|[^\w+/])M([A-I]|\s*$)|[\w+/]{24}|=\s*$/;

/** A date may lie under two encodings, as in base64 of PEM. */
function holdsTime(bytes: Uint8Array, encodings = 2): boolean {
  if (TIME.test(excerpt(bytes, 0, LONGEST_PLACEHOLDER))) return true;
  const values = encodings > 0 ? [...guesses(bytes.subarray(0, LONGEST_PLACEHOLDER))] : [];
  return values.some((value) => holdsTime(value.bytes, encodings - 1));
}

/** Whether a person has shortened the digits in the span, and left none of the dates in `content`. */
export function isShortened(text: Uint8Array, { start, end }: Span, content = text.subarray(start, end)): boolean {
  return end - start < LONGEST_PLACEHOLDER && ELLIPSIS.test(excerpt(text, start, end + 16)) && !holdsTime(content);
}

/** "MIIC and so on" has spaces too. They are lost "+" only among digits, or if they make up just the element's `size`. */
export function causeOfSpaces(text: Uint8Array, { start, end }: Span, size = 0): Diagnosis | undefined {
  const value = text.subarray(start, Math.min(end, start + LONGEST_PLACEHOLDER));
  const last = [...runsOf(value, base64)].filter((run) => isDense(value, run)).at(-1);
  const [digits, ending] = [Math.ceil((4 * size) / 3), size % 3 === 0 ? "(?![\\w/ .,])" : "="];
  const filled = new RegExp(`^(?:\\r?\\n?[\\w/ ]){${digits}}${ending}`);
  const isSure =
    hasLostPlus(value, 0, last?.end ?? 0) || filled.test(excerpt(text, start, start + LONGEST_PLACEHOLDER));
  return isSure ? { cause: PLUS_LOST, reason: "damaged" } : undefined;
}

export function causeOfValue(text: Uint8Array, value: Value): Diagnosis | undefined {
  const { start, bytes, context } = value;
  if (isShortened(text, value, bytes)) return SHORTENED;
  // A "+" that is lost within the head hides it, and only the dates are left to show the damage.
  return context === "guess" && startsWith("MI", text, start) ? causeOfSpaces(text, value) : undefined;
}

export function causeOfBlock(text: Uint8Array, { start, end, after }: Section): Diagnosis | undefined {
  if (after?.begins !== false || end - start > LONGEST_PLACEHOLDER) return undefined;
  const body = excerpt(text, start, end);
  const isRemark = body.length < LONGEST_REMARK && /[!-~]/.test(body) && !REAL_DIGITS.test(body);
  // A manual may show both markers on one line. A script whose download failed leaves a line end between them.
  const isFilledIn = isRemark || body === " " || FILLED_IN.some((sign) => sign.test(body));
  return isFilledIn && !holdsTime(text.subarray(start, end)) ? SHORTENED : undefined;
}
