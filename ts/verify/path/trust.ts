// The settings that follow the certificate in a TRUSTED CERTIFICATE block, with which a store distrusts some of its roots.
import { contentOf, type Element, fieldsOf, partsOf } from "../../der/elements.js";
import { PURPOSES } from "../../details/values.js";
import { DER_SEQUENCE, DER_TAG_0 } from "../../generated/abi.js";
import { elementIn, ifSound } from "../der.js";

const ANY_USE = "anyExtendedKeyUsage";
/** In bytes. No use has a longer one, and a long arc would take quadratic time. */
const LONGEST_OID = 586;

/** X.690 8.19: seven bits a byte, and the first two arcs share a number. */
function nameOfUse(oid: Element): string {
  if (contentOf(oid).length > LONGEST_OID) return "";
  const arcs = [0n];
  for (const byte of contentOf(oid)) {
    arcs.push(((arcs.pop() as bigint) << 7n) | BigInt(byte & 0x7f));
    if (byte < 0x80) arcs.push(0n);
  }
  const [first = 0n, ...others] = arcs.slice(0, -1);
  const root = first < 80n ? first / 40n : 2n;
  const dotted = [root, first - 40n * root, ...others].join(".");
  return PURPOSES[dotted] ?? dotted;
}

/** OpenSSL's X509_CERT_AUX begins with the uses that are trusted, and those that are rejected. Settings that can't be read allow none. */
export function allowsUse(settings: Uint8Array, purpose: string): boolean {
  const isAllowed = ifSound(() => {
    const fields = fieldsOf(elementIn(settings), 5, DER_SEQUENCE);
    const [trusted, rejected] = [DER_SEQUENCE, DER_TAG_0].map((tag) =>
      fields.find(({ identifier }) => identifier === tag),
    );
    const covers = (list: Element): boolean =>
      Array.from(partsOf(list), nameOfUse).some((use) => use === purpose || use === ANY_USE);
    return !(rejected && covers(rejected)) && (trusted === undefined || covers(trusted));
  });
  return isAllowed === true;
}
