// OpenSSL loads some certificates but marks them EXFLAG_INVALID. Such a one issues nothing, and is issued by nothing.
import { contentOf, type Element, expect, fieldsOf, partsOf } from "../der/elements.js";
import { DER_SEQUENCE, DER_TAG_0, V_ASN1_BIT_STRING } from "../generated/abi.js";
import { elementIn, ifSound } from "./der.js";
import { extensionsOf, type Parts } from "./parts.js";

const SUBJECT_ALT_NAME = "2.5.29.17";
const ISSUER_ALT_NAME = "2.5.29.18";
const PROXY_CERT_INFO = "1.3.6.1.5.5.7.1.14";
const CRL_ISSUER = 0xa2;
/** The tags of a GeneralName's nine forms. */
const GENERAL_NAMES = [0xa0, 0x81, 0x82, 0xa3, 0xa4, 0xa5, 0x86, 0x87, 0x88];

function isSequence(value: Element): boolean {
  return value.identifier === DER_SEQUENCE;
}

/** RFC 5280 4.2.1.10: a list of what is permitted and one of what is excluded, in which each member begins with a name. */
function isNameConstraints(value: Element): boolean {
  const lists = fieldsOf(value, 2, DER_SEQUENCE);
  const isSubtree = (subtree: Element): boolean =>
    GENERAL_NAMES.includes(expect(fieldsOf(subtree, 3, DER_SEQUENCE)[0]).identifier);
  const tags = lists.map(({ identifier }) => identifier - DER_TAG_0).join();
  return ["", "0", "1", "0,1"].includes(tags) && lists.every((list) => [...partsOf(list)].every(isSubtree));
}

/** RFC 5280 4.2.1.13: each has a name, or an issuer. */
function areDistributionPoints(value: Element): boolean {
  const saysWhere = ({ identifier, content, contentEnd }: Element): boolean =>
    identifier === DER_TAG_0 || (identifier === CRL_ISSUER && contentEnd > content);
  return [...partsOf(value)].every((point) => [...partsOf(point)].some(saysWhere));
}

/** OpenSSL looks at the first 16 bits. */
function hasUsage(value: Element): boolean {
  const [unused = 0, ...bytes] = contentOf(value);
  return bytes.slice(0, 2).some((byte, at) => byte >> (at === bytes.length - 1 ? unused : 0) > 0);
}

/** What OpenSSL asks of an extension beyond what `inspectCertificate` does. None may stand twice. */
const CHECKS: [oid: string, isSound: (value: Element) => boolean][] = [
  ["2.5.29.15", hasUsage],
  ["2.5.29.30", isNameConstraints],
  ["2.5.29.31", areDistributionPoints],
  [PROXY_CERT_INFO, isSequence],
  // Netscape's certificate type.
  ["2.16.840.1.113730.1.1", ({ identifier }) => identifier === V_ASN1_BIT_STRING],
  // RFC 3779's addresses and AS numbers.
  ["1.3.6.1.5.5.7.1.7", isSequence],
  ["1.3.6.1.5.5.7.1.8", isSequence],
];

export function isProxy(certificate: Parts): boolean {
  return extensionsOf(certificate, PROXY_CERT_INFO).length > 0;
}

export function isInvalid(certificate: Parts): boolean {
  const { isCa, pathLength } = certificate.details;
  const hasAltNames = [SUBJECT_ALT_NAME, ISSUER_ALT_NAME].some((oid) => extensionsOf(certificate, oid).length > 0);
  if (Number(pathLength) < 0 || (isProxy(certificate) && (isCa || hasAltNames))) return true;
  return CHECKS.some(([oid, isSound]) => {
    const [value, another] = extensionsOf(certificate, oid);
    return value !== undefined && (another !== undefined || !ifSound(() => isSound(elementIn(value))));
  });
}
