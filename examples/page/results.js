// Lists what the sources hold: matches first, then what is revoked or unknown, and then the soonest expiry.
import { showStanding, toCard } from "./cards.js";
import { byId, element, fromTemplate, setChildren, update } from "./dom.js";
import { faultsOfFolder } from "./folders.js";
import { readSource } from "./reading.js";
import { summaryOf } from "./standing.js";
import { showForms } from "./stores/forms.js";
import { stopOpening } from "./stores/opening.js";

/** With more cards than this, each is closed until it is clicked. */
const MOST_OPEN = 3;
/** Beyond this many, cards that need no attention are folded away. */
const MOST_LISTED = 12;
const MATCH = ".matching, .keyed";

const [summary, problems, results] = ["summary", "problems", "results"].map(byId);
const folded = fromTemplate("folded");
/** What was read of each source that is shown, and all their entries in order. */
let readings = new Map();
let entries = [];

const all = (part) => [...readings.values()].flatMap((read) => read[part]);
const urgencyOf = ({ revoked, isUnknown, end }) =>
  revoked || isUnknown ? -Number.MAX_VALUE : Number(end ?? Number.MAX_VALUE);

function arrange() {
  const focused = document.activeElement;
  const cards = entries.map(({ card }) => card);
  const [matches, others] = [true, false].map((wanted) => cards.filter((card) => card.matches(MATCH) === wanted));
  const isFolded = (card, index) => index >= MOST_LISTED && card.matches(".current");
  const [hidden, listed] = [true, false].map((wanted) =>
    others.filter((card, index) => isFolded(card, index) === wanted),
  );
  update(folded.firstElementChild, `${hidden.length} more, all valid for over 30 days`);
  setChildren(results, [...matches, ...listed, ...(hidden.length > 0 ? [folded] : [])]);
  setChildren(folded, [folded.firstElementChild, ...hidden]);
  // A card loses the focus when it is moved.
  if (results.contains(focused)) focused.focus({ preventScroll: true });
}

/** Runs `markHost`, `markKey` or `markSigners`. Their code is loaded with the first certificate. */
async function check(name) {
  if (entries.every(({ der }) => der === undefined)) return;
  const checks = await import("./checks/index.js").catch(() => undefined);
  if (checks === undefined)
    return update(
      byId("host-outcome"),
      "The code for hosts, keys and signers could not be loaded. Load the page again.",
    );
  const checked = entries;
  const certificates = checked.filter(({ der }) => der !== undefined);
  await checks[name](certificates, () => checked !== entries);
  if (name !== "markSigners") arrange();
}

/** Returns whether any card's state has changed. */
function showStandings() {
  const now = Date.now();
  if (readings.size > 0) update(summary, summaryOf(entries, all("faults").length, all("stores").length, now));
  return entries.filter((entry) => showStanding(entry, now)).length > 0;
}

/** Once a store is open, its source gives more entries. Those that it gave before keep their cards, as the user left them. */
function readAgain(source) {
  if (!readings.has(source)) return;
  const keyOf = ({ line, title, der }) => `${line} ${der ?? title}`;
  const earlier = Map.groupBy(readings.get(source).entries, keyOf);
  const read = readSource(source);
  readings.set(source, { ...read, entries: read.entries.map((entry) => earlier.get(keyOf(entry))?.shift() ?? entry) });
  render();
}

function render() {
  for (const [{ folders }, read] of readings) if (folders) read.faults = faultsOfFolder(folders, readings);
  entries = all("entries").sort((first, second) => Math.sign(urgencyOf(first) - urgencyOf(second)));
  for (const entry of entries) entry.card ??= toCard(entry, entries.length <= MOST_OPEN);
  const faults = [...readings].flatMap(([{ name }, { faults }]) => faults.map((fault) => `${name}: ${fault}`));
  problems.replaceChildren(...faults.map((fault) => element("p", fault, "error")));
  showStandings();
  showForms(all("stores"), readAgain);
  arrange();
  byId("not-trust").hidden = entries.every(({ der }) => der === undefined);
  for (const name of ["markHost", "markKey", "markSigners"]) check(name);
}

/** Each source has a `name`, and an `input`, a `failure` or a list of `folders`. */
export function show(sources) {
  stopOpening();
  for (const id of ["summary", "host-outcome", "key-outcome"]) byId(id).textContent = "";
  folded.open = false;
  readings = new Map(sources.map((source) => [source, readSource(source)]));
  render();
}

export function showBusy(words) {
  show([]);
  summary.textContent = words;
}

for (const [id, name] of Object.entries({ host: "markHost", key: "markKey" })) {
  byId(id).addEventListener("input", async () => {
    await check(name);
    results.querySelector(`:is(${MATCH}) > summary`)?.scrollIntoView({ block: "nearest" });
  });
}

// A certificate can expire while the page is open.
setInterval(() => showStandings() && arrange(), 1000);
