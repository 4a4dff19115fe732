// Finds what is left of an object that the reader did not get, such as its pair of dates.
import {
  DER_SEQUENCE,
  KIND_CERTIFICATE,
  KIND_CRL,
  KIND_PKCS12,
  type Kind,
  V_ASN1_UTCTIME,
} from "../../generated/abi.js";
import { HEADLESS, READ_AS_TEXT } from "../../x509/errors.js";
import { byteSet, excerpt, find, has, is, startsWith } from "../characters.js";
import { type Damage, damage, PART_DATES } from "../pieces.js";

/** How far before its dates a certificate that was read as text may begin. */
const LONGEST_HEAD = 2048;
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

/** The kind of object whose pair of dates begins at `at`, if any. */
function kindOfDates(text: Uint8Array, at: number): Kind | undefined {
  const firstEnd = at + 2 + (text[at + 1] ?? 0);
  if (!is("Z", text, firstEnd - 1) || !has(TIME_TAG, text, firstEnd)) return undefined;
  const near = excerpt(text, at, at + 40);
  const length = TWO_TIMES.exec(near)?.[0].length;
  if (length === undefined) return undefined;
  const following = near.slice(length);
  // Other structures have pairs of GeneralizedTimes too, so those need a whole name's start after them.
  const isUtc = text[at] === V_ASN1_UTCTIME;
  const isValidity = text[at - 2] === DER_SEQUENCE;
  if (!isValidity) return isUtc && CRL_LIST.test(following) ? KIND_CRL : undefined;
  return (isUtc ? following.startsWith("0") : NAME.test(following)) ? KIND_CERTIFICATE : undefined;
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
    const strayDates = excerpt(text, at, at + TWO_TIMES_SIZE);
    yield { ...damage(at, at, kind, wasText ? READ_AS_TEXT : HEADLESS, PART_DATES), strayDates };
    floor = at;
  }
}
