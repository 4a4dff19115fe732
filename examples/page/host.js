// Marks the certificates that name the host that was typed.
import { byId, field, plural } from "./dom.js";

const UNVERIFIED = "Nothing is verified: anyone can make a certificate for any name.";
const [input, outcome] = ["host", "host-outcome"].map(byId);
let latest = 0;

/** People paste "https://bücher.example:8443/". `matchesHost` takes "xn--bcher-kva.example", and IPv6 with no brackets. */
function toHost(typed) {
  try {
    return new URL(typed.includes("://") ? typed : `https://${typed}`).hostname.replace(/^\[|\]$/g, "");
  } catch {
    return typed;
  }
}

function describe(answers, host) {
  const [matching, unknown] = [true, undefined].map((wanted) => answers.filter((answer) => answer === wanted).length);
  const doubt = unknown > 0 ? ` ${unknown} could not be checked.` : "";
  const verb = matching === 1 ? "names" : "name";
  return `${matching} of ${plural(answers.length, "certificate")} ${verb} ${host}.${doubt} ${UNVERIFIED}`;
}

/** Takes `{ entry, card }` for each entry. Returns whether any card's mark has changed. */
export async function markHost(listed) {
  const turn = ++latest;
  const host = toHost(input.value.trim()).slice(0, 1024);
  const certificates = listed.filter(({ entry }) => entry.der !== undefined);
  const isAsked = host !== "" && certificates.length > 0;
  const { namesHost } = isAsked ? await import("./details.js").catch(() => ({})) : {};
  if (turn !== latest) return false;
  const answers = certificates.map(({ entry }) => namesHost?.(entry, host));
  outcome.textContent = isAsked ? describe(answers, host) : "";
  let hasChanged = false;
  for (const [index, { card }] of certificates.entries()) {
    const isMatching = answers[index] === true;
    hasChanged ||= card.classList.contains("matching") !== isMatching;
    card.classList.toggle("matching", isMatching);
    field(card, "match").textContent = isMatching ? `Matches ${host}` : "";
  }
  return hasChanged;
}
