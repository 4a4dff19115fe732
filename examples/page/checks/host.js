// Marks the certificates that name the host that was typed.
import { byId, field, plural, update } from "../dom.js";
import { matchesHost } from "../openssl-bio/details.js";
import { detailsOf, isSound } from "./inspect.js";

const LONGEST_HOST = 1024;

/** Of a host with a "*", one browser's URL makes "%2A", and another's nothing. */
function toHost(typed) {
  const starred = /:\/\/([^/]*\*[^/:]*)/.exec(typed)?.[1];
  return starred ?? ((typed.includes("://") && URL.canParse(typed) && new URL(typed).hostname) || typed);
}

/** OpenSSL looks at the CN where there is no DNS name, and so can tell whether one with a wildcard would have matched. */
function hasInCommonName(entry, host) {
  const details = detailsOf(entry);
  const hasDnsName = details.altNames.some((name) => name.startsWith("DNS:"));
  return (
    details.commonName?.toLowerCase() === host.toLowerCase() ||
    (!hasDnsName && matchesHost(details, host, { rules: "openssl" }))
  );
}

function hintFor(host, unmatched) {
  if (/\/|^[^:]+:\d+$/.test(host)) return " A host name has no port or path, and a URL begins with https://.";
  if (host.includes("*")) return " A host name has no *: put a name such as www in its place.";
  const count = unmatched.filter((entry) => hasInCommonName(entry, host)).length;
  return count > 0
    ? ` ${count} ${count === 1 ? "has" : "have"} it only in the common name (CN), which browsers ignore.`
    : "";
}

function describe(certificates, answers, host) {
  const [matching, unknown] = [true, undefined].map((wanted) => answers.filter((answer) => answer === wanted).length);
  const verb = matching === 1 || answers.length === 1 ? "names" : "name";
  const doubt = unknown > 0 ? ` ${unknown} could not be checked.` : "";
  const hint = hintFor(
    host,
    certificates.filter((_, at) => answers[at] === false),
  );
  return `${matching} of ${plural(answers.length, "certificate")} ${verb} ${host}.${doubt}${hint}`;
}

export function markHost(certificates) {
  const host = toHost(byId("host").value.trim());
  const canMatch = host !== "" && host.length <= LONGEST_HOST;
  const answers = certificates.map(
    (entry) => canMatch && (isSound(entry) ? matchesHost(detailsOf(entry), host) : undefined),
  );
  const refusal = host === "" ? "" : "A host name may have 1,024 characters at most.";
  update(byId("host-outcome"), canMatch && certificates.length > 0 ? describe(certificates, answers, host) : refusal);
  for (const [index, { card }] of certificates.entries()) {
    card.classList.toggle("matching", answers[index] === true);
    field(card, "match").textContent = answers[index] ? `Matches ${host}` : "";
  }
}
