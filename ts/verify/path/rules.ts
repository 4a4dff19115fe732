// The rules for a path that has reached an anchor, in the order in which `openssl verify` applies them.
import type { BioError } from "../../runtime/error.js";
import { type Decoded, hasExtension, isProxy } from "../decoded.js";
import { type Budget, weightOf } from "./budget.js";
import type { Path } from "./builder.js";
import { checkNames } from "./constraints.js";
import { checkDates } from "./dates.js";
import { isSelfIssued } from "./issued.js";
import { checkPolicies } from "./policies.js";
import { nameOf, undecided, untrusted } from "./refusal.js";
import { checkHash, checkKey, checkKeyKind } from "./strength.js";
import { isAuthority, suitsPurpose } from "./usage.js";

export interface Terms {
  purpose: string;
  /** In seconds since 1970. */
  at: number;
  budget: Budget;
  /** The anchors whose trust settings rule the purpose out. */
  distrusted: Set<Decoded>;
}

/** A certificate in its place. The leaf has the depth 0. */
interface Step extends Terms {
  path: Decoded[];
  depth: number;
  isAnchor: boolean;
}

type Rule = (certificate: Decoded, step: Step) => BioError | undefined;

/** RFC 3779's addresses and AS numbers. */
const RESOURCES = ["1.3.6.1.5.5.7.1.7", "1.3.6.1.5.5.7.1.8"];
/** Those of X509_supported_extension. */
const KNOWN_EXTENSIONS = [
  "2.5.29.15", // keyUsage
  "2.5.29.17", // subjectAltName
  "2.5.29.19", // basicConstraints
  "2.5.29.30", // nameConstraints
  "2.5.29.31", // crlDistributionPoints
  "2.5.29.32", // certificatePolicies
  "2.5.29.33", // policyMappings
  "2.5.29.36", // policyConstraints
  "2.5.29.37", // extendedKeyUsage
  "2.5.29.54", // inhibitAnyPolicy
  "2.16.840.1.113730.1.1", // nsCertType
  "1.3.6.1.5.5.7.48.1.5", // OCSP's noCheck
];

const soundExtensions: Rule = (certificate, { isAnchor }) => {
  const flaw = certificate.flaw ?? (isAnchor ? undefined : certificate.policyFlaw);
  return flaw === undefined ? undefined : untrusted("unknown extension", certificate, `is malformed: ${flaw}`);
};

const knownExtensions: Rule = (certificate) => {
  const { details } = certificate;
  if (isProxy(details)) return untrusted("unknown extension", certificate, "is a proxy certificate");
  const isKnown = (oid: string): boolean => KNOWN_EXTENSIONS.includes(oid) || RESOURCES.includes(oid);
  const unknown = details.extensions.find(({ oid, critical }) => critical && !isKnown(oid));
  return unknown && untrusted("unknown extension", certificate, `has the unknown critical extension ${unknown.oid}`);
};

const authority: Rule = (certificate, { path, depth, isAnchor }) => {
  if (depth === 0 || isAuthority(certificate, isAnchor)) return undefined;
  return untrusted(
    "not a CA",
    certificate,
    `may not issue certificates, and yet signed ${nameOf(path[depth - 1] as Decoded)}`,
  );
};

const purpose: Rule = (certificate, { purpose, depth }) =>
  suitsPurpose(certificate, purpose, depth === 0)
    ? undefined
    : untrusted("purpose", certificate, `may not be used for ${purpose}`);

const trusted: Rule = (certificate, { purpose, distrusted, isAnchor }) =>
  isAnchor && distrusted.has(certificate)
    ? untrusted("purpose", certificate, `has trust settings that rule out the purpose ${purpose}`)
    : undefined;

/** RFC 5280 4.2.1.9: neither the leaf counts, nor an authority's certificate for its own new key. */
const pathLength: Rule = (certificate, { path, depth }) => {
  const most = certificate.details.pathLength;
  const below = path.slice(1, depth).filter((each) => !isSelfIssued(each)).length;
  if (most === null || below <= most) return undefined;
  return untrusted("path too long", certificate, `allows ${most} more CAs below it, and the path has ${below}`);
};

const strongKey: Rule = (certificate, { path }) => checkKey(certificate, path.length === 1);

const strongHash: Rule = (certificate, { isAnchor }) => (isAnchor ? undefined : checkHash(certificate));

const dates: Rule = (certificate, { at }) => checkDates(certificate, at);

const permittedNames: Rule = (certificate, { path, depth, budget }) => {
  if (depth > 0 && isSelfIssued(certificate)) return undefined;
  for (const above of path.slice(depth + 1)) {
    const fault = checkNames(certificate, depth === 0, above, budget);
    if (fault !== undefined) return fault;
  }
  return undefined;
};

const noResources: Rule = (certificate) =>
  hasExtension(certificate.details, ...RESOURCES)
    ? undecided(certificate, "has RFC 3779's addresses or AS numbers, which are not checked")
    : undefined;

const anyPolicy: Rule = (_, { path, isAnchor }) => (isAnchor ? checkPolicies(path) : undefined);

/** What can't be judged comes last, so that a plain fault is reported as one. */
const RULES: Rule[] = [
  soundExtensions,
  knownExtensions,
  authority,
  purpose,
  trusted,
  pathLength,
  strongKey,
  strongHash,
  dates,
  permittedNames,
  checkKeyKind,
  noResources,
  anyPolicy,
];

/** What it costs to apply them all to one certificate. */
const STEPS_OF_RULES = 25;

export interface Refusal {
  error: BioError;
  /** How far the path came. Of several refusals, the one that came furthest says most. */
  progress: number;
}

/** Returns undefined if the path holds. */
export function judgePath({ certificates: path, doubt }: Path, terms: Terms): Refusal | undefined {
  for (const certificate of path) terms.budget.spend("steps", STEPS_OF_RULES * weightOf(certificate));
  const steps = path.map((_, depth) => ({ ...terms, path, depth, isAnchor: depth === path.length - 1 }));
  for (const [index, rule] of RULES.entries()) {
    for (const step of steps) {
      const error = rule(path[step.depth] as Decoded, step);
      if (error !== undefined) return { error, progress: error.code === "UNSUPPORTED" ? RULES.length : index };
    }
  }
  return doubt && { error: doubt, progress: RULES.length };
}
