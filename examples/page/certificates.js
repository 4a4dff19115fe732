// Takes what is pasted, chosen or dropped, and lists it with the soonest expiry first.
import { element, fromTemplate, plural, standing, toCard } from "./cards.js";
import { readSource } from "./reading.js";
import { SAMPLE } from "./sample.js";

/** With more cards than this, each is one row until it is clicked. */
const MOST_OPEN = 3;
/** Beyond this many, cards that need no attention are folded away. */
const MOST_LISTED = 12;

const [pasted, files, sample, summary, results] = ["pasted", "files", "sample", "summary", "results"].map((id) =>
  document.getElementById(id),
);

function toSource(name, input, passwords = []) {
  return { name, input, passwords, ...readSource({ name, input, passwords }) };
}

function passwordForm(source, sources) {
  const form = fromTemplate("locked");
  const input = form.querySelector("input");
  const question = source.wasRefused ? "That password is wrong. Try another:" : "Enter it:";
  form.querySelector("span").textContent = `${source.name} holds a PKCS#12 store that needs a password. ${question}`;
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const next = toSource(source.name, source.input, [...source.passwords, input.value]);
    const isProgress = next.locked < source.locked;
    const after = isProgress ? next : { ...source, wasRefused: true };
    show(sources.map((each) => (each === source ? after : each)));
    const stillLocked = sources.slice(0, sources.indexOf(source)).filter(({ locked }) => locked > 0);
    results.querySelectorAll("form input")[stillLocked.length]?.focus();
  });
  return form;
}

function summaryOf(entries, problems, locked, now) {
  const countOf = (state) => entries.filter((entry) => standing(entry, now)[0] === state).length;
  const read = entries.filter(({ isExtra }) => !isExtra).length;
  const early = countOf("early") > 0 ? `, ${countOf("early")} not valid yet` : "";
  const verdict =
    read > 0 ? `${countOf("expired")} expired, ${countOf("ending")} expiring within 30 days${early}. ` : "";
  const counts = [
    `${read} read`,
    ...(problems > 0 ? [plural(problems, "problem")] : []),
    ...(locked > 0 ? [`${plural(locked, "store")} ${locked === 1 ? "needs" : "need"} a password`] : []),
  ];
  return `${verdict}${counts.join(", ")}.`;
}

function show(sources) {
  const now = Date.now();
  const problems = sources.flatMap(({ name, faults }) =>
    faults.map(({ message }) => element("p", `${name}: ${message}`, "error")),
  );
  const forms = sources.filter(({ locked }) => locked > 0).map((source) => passwordForm(source, sources));
  const locked = sources.reduce((sum, source) => sum + source.locked, 0);
  const entries = sources
    .flatMap((source) => source.entries)
    .map((entry) => ({ ...entry, expiry: Number(entry.end ?? Number.MAX_VALUE) }))
    .sort((first, second) => first.expiry - second.expiry);
  const folded = fromTemplate("folded");
  results.replaceChildren(...problems, ...forms);
  for (const [index, entry] of entries.entries()) {
    const card = toCard(entry, now, entries.length <= MOST_OPEN);
    (index >= MOST_LISTED && card.classList.contains("current") ? folded : results).append(card);
  }
  const foldedCount = folded.children.length - 1;
  folded.firstElementChild.textContent = `${foldedCount} more, all valid for over 30 days`;
  if (foldedCount > 0) results.append(folded);
  summary.textContent = sources.length === 0 ? "" : summaryOf(entries, problems.length, locked, now);
}

async function showFiles(list) {
  try {
    show(await Promise.all([...list].map(async (file) => toSource(file.name, await file.arrayBuffer()))));
    pasted.value = "";
  } catch (error) {
    results.replaceChildren();
    summary.textContent = `A file could not be opened (is it a folder?): ${error.message}`;
  }
}

function showText(name) {
  files.value = "";
  show(pasted.value.trim() === "" ? [] : [toSource(name, pasted.value)]);
}

pasted.addEventListener("input", () => showText("Pasted text"));
sample.addEventListener("click", () => {
  pasted.value = SAMPLE;
  showText("Sample");
});
files.addEventListener("change", () => showFiles(files.files));
for (const type of ["dragover", "drop"]) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    if (type !== "drop") return;
    files.files = event.dataTransfer.files;
    showFiles(files.files);
  });
}
