// What a certificate may be used for: X509_check_ca and X509_check_purpose.
import type { KeyUsage } from "../../details/types.js";
import { PURPOSES, toInteger } from "../../details/values.js";
import { DETAIL_KEY_USAGE, LINK_NETSCAPE_TYPE, LINK_VERSION } from "../../generated/abi.js";
import { type Decoded, flagsIn, hasExtension } from "../decoded.js";
import { looksSelfSigned } from "./issued.js";

const BASIC_CONSTRAINTS = "2.5.29.19";
const KEY_USAGE = "2.5.29.15";
const EXTENDED_KEY_USAGE = "2.5.29.37";
/** The bits of nsCertType. */
const NETSCAPE = { client: 0x80, server: 0x40, mail: 0x20, tlsCa: 0x04, mailCa: 0x02, anyCa: 0x07 };
/** digitalSignature and nonRepudiation, as `flagsIn` has them. */
const SIGNING = 0xc0;
/** Microsoft's and Netscape's Server Gated Crypto, which OpenSSL takes for serverAuth. */
const GATED_CRYPTO = ["1.3.6.1.4.1.311.10.3.3", "2.16.840.1.113730.4.1"];
const DVCS = "1.3.6.1.5.5.7.3.10";

function netscapeType({ links }: Decoded): number | undefined {
  return flagsIn(links.first(LINK_NETSCAPE_TYPE));
}

// Each of these three allows everything where its extension is absent.
function allowsKey({ details: { keyUsage } }: Decoded, ...usages: KeyUsage[]): boolean {
  return keyUsage?.some((usage) => usages.includes(usage)) ?? true;
}

function allows({ details: { extendedKeyUsage } }: Decoded, ...purposes: string[]): boolean {
  return extendedKeyUsage?.some((purpose) => purposes.includes(purpose)) ?? true;
}

function allowsNetscape(certificate: Decoded, bits: number): boolean {
  return ((netscapeType(certificate) ?? bits) & bits) !== 0;
}

function lists({ details: { extendedKeyUsage } }: Decoded, ...purposes: string[]): boolean {
  return extendedKeyUsage?.some((purpose) => purposes.includes(purpose)) ?? false;
}

function isCritical({ details: { extensions } }: Decoded, wanted: string): boolean {
  return extensions.some(({ oid, critical }) => oid === wanted && critical);
}

/** Roots from before basicConstraints show in other ways that they are authorities. No other certificate may. */
export function isAuthority(certificate: Decoded, mayBeOld: boolean, netscapeBits: number = NETSCAPE.anyCa): boolean {
  const { details, links } = certificate;
  if (!allowsKey(certificate, "keyCertSign")) return false;
  if (hasExtension(details, BASIC_CONSTRAINTS) || !mayBeOld) return details.isCa;
  const isVersion1 = toInteger(links.first(LINK_VERSION) ?? Uint8Array.of(0)) === 0;
  if ((isVersion1 && looksSelfSigned(certificate)) || details.keyUsage !== null) return true;
  return ((netscapeType(certificate) ?? 0) & netscapeBits) !== 0;
}

function signsCode(leaf: Decoded): boolean {
  const signsOnly = allowsKey(leaf, "digitalSignature") && !allowsKey(leaf, "keyCertSign", "cRLSign");
  const isDedicated = lists(leaf, "codeSigning") && !lists(leaf, "anyExtendedKeyUsage", "serverAuth");
  return isCritical(leaf, KEY_USAGE) && signsOnly && isDedicated;
}

/** RFC 3161 2.3. A purpose that OpenSSL does not know is no obstacle. */
function stampsTime(leaf: Decoded): boolean {
  const otherUsages = (flagsIn(leaf.links.first(DETAIL_KEY_USAGE)) ?? 0) & ~SIGNING;
  const others = [...Object.values(PURPOSES), ...GATED_CRYPTO, DVCS].filter((purpose) => purpose !== "timeStamping");
  const isDedicated = lists(leaf, "timeStamping") && !lists(leaf, ...(others as string[]));
  return otherUsages === 0 && isCritical(leaf, EXTENDED_KEY_USAGE) && isDedicated;
}

function leafSuits(leaf: Decoded, purpose: string): boolean {
  switch (purpose) {
    case "serverAuth":
      return (
        allowsKey(leaf, "digitalSignature", "keyEncipherment", "keyAgreement") && allowsNetscape(leaf, NETSCAPE.server)
      );
    case "clientAuth":
      return allowsKey(leaf, "digitalSignature", "keyAgreement") && allowsNetscape(leaf, NETSCAPE.client);
    case "emailProtection":
      return (
        allowsKey(leaf, "digitalSignature", "nonRepudiation") && allowsNetscape(leaf, NETSCAPE.mail | NETSCAPE.client)
      );
    case "codeSigning":
      return signsCode(leaf);
    case "timeStamping":
      return stampsTime(leaf);
    // RFC 6960 4.2.2.2. OpenSSL leaves this to OCSP_basic_verify, and without it any customer of a CA could answer for it.
    case "OCSPSigning":
      return lists(leaf, purpose);
    default:
      return true;
  }
}

/** `purpose` is one of `verifyChain`'s. */
export function suitsPurpose(certificate: Decoded, purpose: string, isLeaf: boolean): boolean {
  const bindsEachLevel = !["any", "codeSigning", "timeStamping", "OCSPSigning"].includes(purpose);
  if (bindsEachLevel && !allows(certificate, purpose, ...(purpose === "serverAuth" ? GATED_CRYPTO : []))) return false;
  if (isLeaf) return leafSuits(certificate, purpose);
  const { tlsCa, mailCa, anyCa } = NETSCAPE;
  return isAuthority(
    certificate,
    true,
    { serverAuth: tlsCa, clientAuth: tlsCa, emailProtection: mailCa }[purpose] ?? anyCa,
  );
}
