// Binary data in a URL or a form: "%30%82%02" or "0%82%02". `unescape` would take its bytes for further escapes.
import { byteSet, find, is, numberAt, skip, skipBack, startsWith } from "../characters.js";
import { NOWHERE, originsFrom, type Span, type Value, value } from "../pieces.js";

const PERCENT = /* @__PURE__ */ byteSet(/%/);
const WITHIN_VALUE = /* @__PURE__ */ byteSet(/(?!["&<>\\])[!-~]/);
/** A value begins after "cert=" or "data:application/pkix-cert,". */
const WITHIN_OPENING = /* @__PURE__ */ byteSet(/(?!["&<>\\=,])[!-~]/);
/** Text has none of the bytes below a tab, and DER is full of them. */
const TAB = 9;
const FEWEST_CONTROLS = 8;
const SPACE = 0x20;
const TWO_READINGS =
  "it is URL-encoded, and nothing shows whether a + in it is a plus or a space: write those as %2B and %20";

/** "%02", or "%2502" if it was encoded twice. */
function isControlEscape(text: Uint8Array, at: number): boolean {
  const byte = numberAt(text, startsWith("%25", text, at) ? at + 3 : at + 1, 2, 16);
  return is("%", text, at) && byte >= 0 && byte < TAB;
}

/** Returns the size. In a form "+" stands for a space. */
function decode(
  text: Uint8Array,
  { start, end }: Span,
  isForm: boolean,
  out: Uint8Array,
  origins?: Uint32Array,
): number {
  let size = 0;
  for (let at = start; at < end; size++) {
    if (origins !== undefined) origins[size] = at;
    const escaped = is("%", text, at) ? numberAt(text, at + 1, 2, 16) : -1;
    out[size] = escaped >= 0 ? escaped : isForm && is("+", text, at) ? SPACE : (text[at] as number);
    at += escaped >= 0 ? 3 : 1;
  }
  return size;
}

function valueIn(text: Uint8Array, span: Span): Value | undefined {
  let [controls, hasPlus, escapesPlus, escapesSpace] = [0, false, false, false];
  for (let at = span.start; at < span.end; at++) {
    controls += Number(isControlEscape(text, at));
    hasPlus ||= is("+", text, at);
    escapesPlus ||= startsWith("%2B", text, at) || startsWith("%2b", text, at);
    escapesSpace ||= startsWith("%20", text, at);
  }
  if (controls < FEWEST_CONTROLS) return undefined;
  // A form writes "a+b c" as "a%2Bb+c", and a URL may have "a+b%20c". With both escapes or neither, "+" could be either.
  const [isForm, isInDoubt] = [escapesPlus && !escapesSpace, hasPlus && escapesPlus === escapesSpace];
  const out = new Uint8Array(span.end - span.start);
  const size = decode(text, span, isForm, out);
  const origins = originsFrom(size, (offsets) => decode(text, span, isForm, NOWHERE, offsets));
  const doubt = isInDoubt ? TWO_READINGS : undefined;
  return { ...value(span.start, span.end, out.subarray(0, size), "alone", origins), doubt };
}

export function* percentLiterals(text: Uint8Array): Generator<Value, void> {
  for (let at = find(PERCENT, text, 0); at < text.length; at = find(PERCENT, text, at + 1)) {
    if (!isControlEscape(text, at)) continue;
    const span = { start: skipBack(WITHIN_OPENING, text, at), end: skip(WITHIN_VALUE, text, at) };
    const found = valueIn(text, span);
    if (found !== undefined) yield found;
    at = span.end;
  }
}
