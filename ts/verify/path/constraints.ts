// Name constraints, as NAME_CONSTRAINTS_check applies them. OpenSSL's own code compares each name with each base.
import { detailsModule } from "../../details/module.js";
import * as abi from "../../generated/abi.js";
import type { BioError } from "../../runtime/error.js";
import { throwIfFailed, withCopy } from "../../runtime/memory/block.js";
import { running } from "../../runtime/module/module.js";
import { decodeUtf8 } from "../../runtime/text.js";
import type { Decoded } from "../decoded.js";
import { isSame } from "../der.js";
import { canonical, type Name } from "../links.js";
import type { Budget } from "./budget.js";
import { inQuotes, nameOf, undecided, untrusted } from "./refusal.js";

const [WITHIN, OUTSIDE] = [abi.X509_V_OK, abi.X509_V_ERR_PERMITTED_VIOLATION];
/** A comparison of more bytes than this counts as several. */
const USUAL_SIZE = 256;

/** The answers are those of wasm/verify/constraints.h. */
function compare(name: Name, base: Name, budget: Budget): number {
  if (name.form === abi.LINK_DIRECTORY) {
    const [whole, start] = [canonical(name), canonical(base)];
    budget.spend("comparisons of names", Math.floor(Math.min(whole.length, start.length) / USUAL_SIZE));
    return whole.startsWith(start) ? WITHIN : OUTSIDE;
  }
  budget.spend("comparisons of names", Math.floor((name.bytes.length + base.bytes.length) / USUAL_SIZE));
  return withCopy(detailsModule, base.bytes, name.bytes.length, (nameCopy, baseCopy) => {
    const { HEAPU8, wasm } = running(detailsModule);
    HEAPU8.set(name.bytes, nameCopy);
    const answer = wasm.constraints_compare(name.form, nameCopy, name.bytes.length, baseCopy, base.bytes.length);
    throwIfFailed(detailsModule);
    return answer;
  });
}

function appliesTo({ form, bytes }: Name, base: Name): boolean {
  if (form === abi.LINK_MAILBOX) return base.form === abi.LINK_EMAIL;
  return base.form === form && (form !== abi.LINK_OTHER_NAME || isSame(bytes, base.bytes));
}

/** Returns X509_V_OK if the authority may vouch for the name, and else the answer that stands against it. */
function judge(name: Name, { links }: Decoded, budget: Budget): number {
  const basesIn = (list: abi.Link): Name[] => links.names(list)?.filter((base) => appliesTo(name, base)) ?? [];
  const [permitted, excluded] = [basesIn(abi.LINK_PERMITTED), basesIn(abi.LINK_EXCLUDED)];
  if (name.form === abi.LINK_MALFORMED || [...permitted, ...excluded].some(({ hasRange }) => hasRange)) return OUTSIDE;
  const firstAnswer = (bases: Name[]): number => {
    for (const base of bases) {
      const answer = compare(name, base, budget);
      if (answer !== OUTSIDE) return answer;
    }
    return OUTSIDE;
  };
  const permission = permitted.length === 0 ? WITHIN : firstAnswer(permitted);
  if (permission !== WITHIN) return permission;
  const exclusion = firstAnswer(excluded);
  return exclusion === OUTSIDE ? abi.X509_V_OK : exclusion === WITHIN ? OUTSIDE : exclusion;
}

function namesOf({ subject, links }: Decoded, isLeaf: boolean): Name[] {
  const list = (wanted: abi.Link): Name[] => links.names(wanted) ?? [];
  const altNames = list(abi.LINK_ALT_NAMES);
  // X509_check_host falls back on the common name, so then that must be permitted too.
  const goesByCommonName = isLeaf && altNames.every(({ form }) => form !== abi.LINK_DNS);
  return [
    ...(subject === "" ? [] : list(abi.LINK_SUBJECT)),
    ...list(abi.LINK_SUBJECT_EMAILS),
    ...altNames,
    ...(goesByCommonName ? list(abi.LINK_SUBJECT_HOSTS) : []),
  ];
}

function describe({ form, bytes }: Name): string {
  if (form === abi.LINK_DIRECTORY) return "a subject or directory name";
  if (form === abi.LINK_ADDRESS) return bytes.length === 4 ? `the address ${bytes.join(".")}` : "an IP address";
  const isText = [abi.LINK_DNS, abi.LINK_EMAIL, abi.LINK_MAILBOX, abi.LINK_URI].includes(form);
  return isText ? `the name ${inQuotes(decodeUtf8(bytes))}` : "a name";
}

export function checkNames(
  certificate: Decoded,
  isLeaf: boolean,
  authority: Decoded,
  budget: Budget,
): BioError | undefined {
  const [permitted, excluded = []] = [abi.LINK_PERMITTED, abi.LINK_EXCLUDED].map((list) =>
    authority.links.names(list as abi.Link),
  );
  if (permitted === undefined) return undefined;
  const names = namesOf(certificate, isLeaf);
  const count = names.length + certificate.details.subjectAttributes.length;
  budget.spend("comparisons of names", count * Math.max(permitted.length + excluded.length, 1));
  for (const name of names) {
    const answer = judge(name, authority, budget);
    if (answer === abi.X509_V_OK) continue;
    const limits = `the name constraints of ${nameOf(authority)}`;
    return answer === abi.X509_V_ERR_UNSPECIFIED
      ? undecided(certificate, `has ${describe(name)}, which can't be compared with ${limits}`)
      : untrusted("name constraint", certificate, `has ${describe(name)}, which ${limits} do not allow`);
  }
  return undefined;
}
