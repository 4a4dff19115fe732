// Marks the certificates that name the host that was typed.
import { byId, field, plural, update } from "../dom.js";
import { matchesHost } from "../openssl-bio/details.js";
import { detailsOf, isSound } from "./inspect.js";

const LONGEST_HOST = 1024;

function hostIn(url) {
  try {
    return new URL(url).hostname.replace(/^\[|\]$/g, "");
  } catch {
    return undefined;
  }
}

/** Only a URL or a name such as "bücher.example" is converted, since `URL` would turn "10.1" into "10.0.0.1". */
function toHost(typed) {
  if (typed.includes("://")) return hostIn(typed) || typed;
  const isInternational = /^[\p{L}\p{M}\d.-]+$/u.test(typed) && /[^ -~]/.test(typed);
  return (isInternational && hostIn(`https://${typed}`)) || typed;
}

function describe(answers, host) {
  const [matching, unknown] = [true, undefined].map((wanted) => answers.filter((answer) => answer === wanted).length);
  const verb = matching === 1 || answers.length === 1 ? "names" : "name";
  const doubt = unknown > 0 ? ` ${unknown} could not be checked.` : "";
  const hint = /\/|^[^:]+:\d+$/.test(host) ? " A host name has no port or path, and a URL begins with https://." : "";
  return `${matching} of ${plural(answers.length, "certificate")} ${verb} ${host}.${doubt}${hint}`;
}

export function markHost(certificates) {
  const host = toHost(byId("host").value.trim());
  const canMatch = host !== "" && host.length <= LONGEST_HOST;
  const answers = certificates.map(
    (entry) => canMatch && (isSound(entry) ? matchesHost(detailsOf(entry), host) : undefined),
  );
  const refusal = host === "" ? "" : "A host name may have 1,024 characters at most.";
  update(byId("host-outcome"), canMatch && certificates.length > 0 ? describe(answers, host) : refusal);
  for (const [index, { card }] of certificates.entries()) {
    card.classList.toggle("matching", answers[index] === true);
    field(card, "match").textContent = answers[index] ? `Matches ${host}` : "";
  }
}
