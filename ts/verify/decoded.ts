// A certificate as C has decoded it. Of what a caller passes, only `der` and `trustSettings` count, since any other field may have been changed.
import type { Element } from "../der/elements.js";
import { checkDetails, notCertificate } from "../details/check.js";
import { inspect } from "../details/inspect.js";
import type { Fault } from "../details/records.js";
import type { CertificateDetails } from "../details/types.js";
import * as abi from "../generated/abi.js";
import type { Bytes } from "../runtime/bytes.js";
import { BioError } from "../runtime/error.js";
import { type AlgorithmIdentifier, algorithmIn, elementIn, isSame } from "./der.js";
import { canonical, Links, type Name } from "./links.js";

export interface Decoded {
  /** A copy that no caller holds. */
  details: CertificateDetails;
  links: Links;
  /** In canonical form. */
  subject: string;
  issuer: string;
  signedAlgorithm: AlgorithmIdentifier;
  keyAlgorithm: AlgorithmIdentifier;
  key: Element;
  /** Why OpenSSL marks it EXFLAG_INVALID. Such a one issues nothing, and is issued by nothing. */
  flaw: string | undefined;
  /** Likewise for EXFLAG_INVALID_POLICY, which counts only below an anchor. */
  policyFlaw: string | undefined;
}

const PROXY_CERT_INFO = "1.3.6.1.5.5.7.1.14";
/** The subject's and the issuer's. */
const ALT_NAMES = ["2.5.29.17", "2.5.29.18"];

export function hasExtension({ extensions }: CertificateDetails, ...wanted: string[]): boolean {
  return extensions.some(({ oid }) => wanted.includes(oid));
}

export function isProxy(details: CertificateDetails): boolean {
  return hasExtension(details, PROXY_CERT_INFO);
}

/** The first 16 bits of a BIT STRING as OpenSSL holds them, with its first byte lowest. */
export function flagsIn(bits: Bytes | undefined): number | undefined {
  if (bits === undefined) return undefined;
  const used = (at: number): number => (bits[at] ?? 0) & (at === bits.length - 1 ? 0xff << (bits[0] as number) : 0xff);
  return used(1) | (used(2) << 8);
}

function flawOf(details: CertificateDetails, links: Links): string | undefined {
  if (Number(details.pathLength) < 0) return "its path length is negative";
  if (flagsIn(links.first(abi.DETAIL_KEY_USAGE)) === 0) return "its keyUsage extension is empty";
  if (links.first(abi.DETAIL_CRL_NOWHERE)) return "its crlDistributionPoints extension names no place";
  const isOddProxy = isProxy(details) && (details.isCa || hasExtension(details, ...ALT_NAMES));
  return isOddProxy ? "it is a proxy certificate, and yet is a CA or has alternative names" : undefined;
}

/** OpenSSL looks at the two extensions that act on a certificate's policies only if it has some. */
function policyFlawOf(faults: Fault[], links: Links): string | undefined {
  const policies = links.all(abi.LINK_POLICY);
  if (new Set(policies.map(String)).size < policies.length)
    return "its certificatePolicies extension has a policy twice";
  const isIdle = ({ extension }: Fault): boolean =>
    policies.length === 0 && ["policyMappings", "inhibitAnyPolicy"].includes(extension);
  return faults.find((fault) => !isIdle(fault))?.cause;
}

function decode(der: Uint8Array): Decoded {
  const links = new Links();
  const [details, faults] = inspect(der, (kind, bytes) => links.take(kind, bytes));
  const elementOf = (link: abi.Link): Element => elementIn(links.first(link) as Bytes);
  const nameOf = (list: abi.Link): string => canonical(links.names(list)?.[0] as Name);
  const isOfPolicy = ({ extension }: Fault): boolean => /polic/i.test(extension);
  return {
    details,
    links,
    subject: nameOf(abi.LINK_SUBJECT),
    issuer: nameOf(abi.LINK_ISSUER),
    signedAlgorithm: algorithmIn(elementOf(abi.LINK_SIGNED_ALGORITHM)),
    keyAlgorithm: algorithmIn(elementOf(abi.LINK_KEY_ALGORITHM)),
    key: elementOf(abi.LINK_KEY),
    flaw: faults.find((fault) => !isOfPolicy(fault))?.cause ?? flawOf(details, links),
    policyFlaw: policyFlawOf(faults.filter(isOfPolicy), links),
  };
}

/** A server passes the same roots with each call. */
const known = /* @__PURE__ */ new WeakMap<Uint8Array, Decoded>();

/** `name` is the argument's, for an error. */
export function decoded(given: CertificateDetails, name: string): Decoded {
  const der = checkDetails(given, name);
  const earlier = known.get(der);
  if (earlier !== undefined && isSame(earlier.details.der, der)) return earlier;
  try {
    const certificate = decode(der);
    known.set(der, certificate);
    return certificate;
  } catch (error) {
    throw error instanceof BioError && error.code.endsWith("_CERTIFICATE") ? notCertificate(name) : error;
  }
}
