// Finds what is left of an object that the reader did not get, such as its pair of dates.
import * as abi from "../../generated/abi.js";
import { HEADLESS, READ_AS_TEXT } from "../../x509/errors.js";
import { byteSet, excerpt, find, has, is, skip, startsWith } from "../characters.js";
import { type Damage, damage, PARTS } from "../pieces.js";

/** How far before its dates a certificate that was read as text may begin. */
const FARTHEST_START = 2048;
/** In bytes: the words in front of a value are decoded with it. */
const LONGEST_PREFIX = 64;
const BEFORE_MAGIC = /* @__PURE__ */ byteSet(/[^\xfe]/);
/** Of two GeneralizedTimes. */
const TWO_TIMES_SIZE = 34;

// biome-ignore-start lint/suspicious/noControlCharactersInRegex: these look for DER
const TIME_TAG = /* @__PURE__ */ byteSet(/[\x17\x18]/);
/** A time's tag, or a store's version. */
const LANDMARK = /* @__PURE__ */ byteSet(/[\x17\x18\x03]/);
/** Two UTCTimes or GeneralizedTimes, each with its tag and length. */
const TWO_TIMES = /^(?:\x17\r\d{12}Z|\x18\x0f\d{14}Z){2}/;
/** The version 3 and the identifier 1.2.840.113549.1.7.1, whose bytes 86 F7 have turned into other characters. */
const MISREAD_STORE = /^\x02\x01\x030.{1,12}\x06[\t ]\*.{1,3}H(?![\x86\xf7])[ ?\x80-\xff]{1,6}[\r\n]\x01\x07\x01/s;
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: as above
/** A SEQUENCE ("0") whose length began with 0x82, which has become U+FFFD, or was read as Latin-1 or Windows-1252. */
const MISREAD_LENGTH = /0(\xef\xbf\xbd|\xc2\x82|\xe2\x80\x9a)/;
/** What follows a CRL's dates: the SEQUENCE of its entries, or the tag of its extensions. */
const CRL_LIST = /^[0\x80-\xff]/;
/** What follows a certificate's dates: its subject, which is a SEQUENCE, a length in any form, and a SET ("1"). */
const NAME = /^0([^\x80-\xff]|\x80|\x81.|\x82..)1/s;
/** An empty subject, or a CRL's empty list, and then the next SEQUENCE. `unescape` has turned the NUL between them into a vertical tab. */
const EMPTY_SEQUENCE = /^0\v0/;

/** The kind of object whose pair of dates begins at `at`, if any. */
function kindOfDates(text: Uint8Array, at: number): abi.Kind | undefined {
  const firstEnd = at + 2 + (text[at + 1] ?? 0);
  if (!is("Z", text, firstEnd - 1) || !has(TIME_TAG, text, firstEnd)) return undefined;
  const near = excerpt(text, at, at + 40);
  const length = TWO_TIMES.exec(near)?.[0].length;
  if (length === undefined) return undefined;
  const following = near.slice(length);
  // The name decides, since the SEQUENCE around a certificate's dates may be lost with the rest of its beginning.
  if (NAME.test(following)) return abi.KIND_CERTIFICATE;
  // Other structures have pairs of GeneralizedTimes too.
  if (text[at] !== abi.V_ASN1_UTCTIME) return undefined;
  if (text[at - 2] === abi.DER_SEQUENCE) return following.startsWith("0") ? abi.KIND_CERTIFICATE : undefined;
  if (EMPTY_SEQUENCE.test(following)) return abi.KIND_CERTIFICATE_OR_CRL;
  return CRL_LIST.test(following) ? abi.KIND_CRL : undefined;
}

/** The head of a PKCS#12 store that was read as text, if its version number stands at `at`. Its dates are encrypted. */
export function misreadStoreAt(bytes: Uint8Array, at: number): Damage | undefined {
  const head = startsWith("\x02\x01\x030", bytes, at) ? MISREAD_STORE.exec(excerpt(bytes, at, at + 48)) : null;
  return head
    ? damage(at, at + head[0].length, abi.KIND_PKCS12, `the PKCS#12 store around ${READ_AS_TEXT}`)
    : undefined;
}

/** For bytes that gave no object. A JKS keystore with entries has certificates, which a prefix on each row can break up. */
export function lostKeystoreIn(bytes: Uint8Array): Damage | undefined {
  const at = skip(BEFORE_MAGIC, bytes, 0, LONGEST_PREFIX);
  if (!startsWith("\xfe\xed\xfe\xed\0\0\0\x02\0\0\0", bytes, at) || !bytes[at + 11]) return undefined;
  return damage(at, at, abi.KIND_CERTIFICATE, "the Java keystore around it is cut off, or other text touches its rows");
}

/** A pair of dates outside any object is what is left of one whose beginning is lost or mangled. */
export function* strayParts(text: Uint8Array): Generator<Damage, void> {
  for (let at = find(LANDMARK, text, 0), floor = 0; at < text.length; at = find(LANDMARK, text, at + 1)) {
    // In JSON, a store that was read as text shows only once its escapes are undone.
    const store = misreadStoreAt(text, at - 2);
    if (store !== undefined) yield store;
    const kind = has(TIME_TAG, text, at) ? kindOfDates(text, at) : undefined;
    if (kind === undefined) continue;
    const wasText = MISREAD_LENGTH.test(excerpt(text, Math.max(floor, at - FARTHEST_START), at));
    const dates = excerpt(text, at, at + TWO_TIMES_SIZE).match(/\d+Z/g);
    yield { ...damage(at, at, kind, wasText ? READ_AS_TEXT : HEADLESS, PARTS.dates), strayDates: dates?.slice(0, 2) };
    floor = at;
  }
}
