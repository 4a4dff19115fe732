// Lists what the sources hold, with what is revoked first and then the soonest expiry.
import { toCard } from "./cards.js";
import { byId, element, fromTemplate } from "./dom.js";
import { markHost } from "./host.js";
import { readSource } from "./reading.js";
import { summaryOf } from "./standing.js";
import { showForms } from "./stores/forms.js";

/** With more cards than this, each is closed until it is clicked. */
const MOST_OPEN = 3;
/** Beyond this many, cards that need no attention are folded away. */
const MOST_LISTED = 12;

const [summary, problems, results] = ["summary", "problems", "results"].map(byId);
/** What was read of each source that is shown, and each entry with its card. */
let readings = new Map();
let listed = [];

const urgencyOf = ({ revoked, end }) => (revoked ? -Number.MAX_VALUE : Number(end ?? Number.MAX_VALUE));

function arrange() {
  const folded = fromTemplate("folded");
  results.replaceChildren();
  for (const [index, { card }] of listed.entries())
    (index >= MOST_LISTED && card.matches(".current:not(.matching)") ? folded : results).append(card);
  const foldedCount = folded.children.length - 1;
  folded.firstElementChild.textContent = `${foldedCount} more, all valid for over 30 days`;
  if (foldedCount > 0) results.append(folded);
}

async function showHost() {
  if (await markHost(listed)) arrange();
}

function readAgain(source) {
  if (!readings.has(source)) return;
  readings.set(source, readSource(source));
  render();
}

function render() {
  const now = Date.now();
  const all = (part) => [...readings.values()].flatMap((read) => read[part]);
  const entries = all("entries").sort((first, second) => Math.sign(urgencyOf(first) - urgencyOf(second)));
  const faults = [...readings].flatMap(([{ name }, { faults }]) => faults.map((fault) => `${name}: ${fault}`));
  summary.textContent = readings.size === 0 ? "" : summaryOf(entries, faults.length, all("stores").length, now);
  problems.replaceChildren(...faults.map((fault) => element("p", fault, "error")));
  showForms(all("stores"), readAgain);
  listed = entries.map((entry) => ({ entry, card: toCard(entry, now, entries.length <= MOST_OPEN) }));
  arrange();
  showHost();
}

/** Each source has a `name`, and an `input` or a `failure`. */
export function show(sources) {
  readings = new Map(sources.map((source) => [source, readSource(source)]));
  render();
}

export function showBusy(words) {
  show([]);
  summary.textContent = words;
}

byId("host").addEventListener("input", showHost);
