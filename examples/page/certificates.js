// Everything from a file goes into the page through textContent, so a name that holds HTML stays text.
import { BioError, readCertificates, readCrls, readTimes } from "./openssl-bio.js";

const DAY = 86_400_000;
const [pasted, files, summary, results, card] = ["pasted", "files", "summary", "results", "card"].map((id) =>
  document.getElementById(id),
);

const element = (tag, textContent, className = "") =>
  Object.assign(document.createElement(tag), { textContent, className });
const plural = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
const days = (milliseconds) => (milliseconds < DAY ? "less than a day" : plural(Math.floor(milliseconds / DAY), "day"));

function standing(start, end, now) {
  if (now < start) return ["early", `Not valid for another ${days(start - now)}`];
  if (end === undefined) return ["current", "No next update is set"];
  if (now > end) return ["expired", `Expired ${days(now - end)} ago`];
  return [end - now < 30 * DAY ? "ending" : "current", `Expires in ${days(end - now)}`];
}

function addRows(article, rows) {
  for (const [name, value] of rows)
    article.querySelector("dl").append(element("dt", name), element("dd", String(value ?? "NONE")));
}

function toCard(title, rows, from, to) {
  const article = card.content.firstElementChild.cloneNode(true);
  const [start, end, now] = [from.toDate().getTime(), to?.toDate().getTime(), Date.now()];
  const [state, words] = standing(start, end, now);
  article.className = state;
  if (title !== "") article.querySelector("h3").textContent = title;
  article.querySelector("[data-field=standing]").textContent = words;
  addRows(article, Object.entries(rows));

  const points = [start, end ?? now, now];
  const first = Math.min(...points);
  const percent = (time) => (100 * (time - first)) / (Math.max(...points) - first || 1);
  article
    .querySelector(".timeline")
    .setAttribute("aria-label", `Validity from ${from} to ${to ?? "no set date"}, with today marked`);
  Object.assign(article.querySelector(".validity").style, {
    left: `${percent(start)}%`,
    right: `${100 - percent(end ?? now)}%`,
  });
  article.querySelector(".today").style.left = `${percent(now)}%`;
  return article;
}

function certificateCard({ subject, altNames, issuer, serialNumber, notBefore, notAfter }) {
  const rows = {
    ...(altNames.length > 0 && { altNames: altNames.join("\n") }),
    issuer,
    serialNumber,
    notBefore,
    notAfter,
  };
  return toCard(subject || (altNames[0] ?? ""), rows, notBefore, notAfter);
}

const TITLES = {
  crl: "Revocations",
  ocsp: "OCSP response",
  timestamp: "Timestamp",
  cms: "Signature",
  der: "Times in other DER",
};
/** A CRL can have a million entries. */
const MOST_ROWS = 200;

/** One card for each kind of date that the other cards don't show. */
function timeCards(input) {
  const times = readTimes(input).filter(({ kind, field }) => kind !== "crl" || !field.endsWith("Update"));
  return Object.entries(TITLES).flatMap(([shown, title]) => {
    const rows = times.filter(({ kind }) => kind === shown).map(({ field, time }) => [field, time]);
    if (rows.length === 0) return [];
    // Revocations belong to a CRL that is counted already.
    const article = element("article", "", shown === "crl" ? "more" : "");
    article.append(element("h3", title), element("dl", ""));
    addRows(article, rows.slice(0, MOST_ROWS));
    if (rows.length > MOST_ROWS) article.append(element("p", `and ${plural(rows.length - MOST_ROWS, "more date")}`));
    return [article];
  });
}

const READERS = [
  (input) => readCertificates(input).map(certificateCard),
  (input) => readCrls(input).map((crl) => toCard("Certificate revocation list", crl, crl.thisUpdate, crl.nextUpdate)),
  timeCards,
];

function cardsFor({ name, input }) {
  const errors = [];
  const cards = READERS.flatMap((read) => {
    try {
      return read(input);
    } catch (error) {
      if (!(error instanceof BioError)) throw error;
      errors.push(error);
      return [];
    }
  });
  // Finding no CRL among certificates is no fault, nor the reverse.
  const fault = errors.find(({ code }) => code !== "NO_CERTIFICATE") ?? (cards.length === 0 ? errors[0] : undefined);
  return fault === undefined ? cards : [element("p", `${name}: ${fault.message}`, "error"), ...cards];
}

function show(sources) {
  results.replaceChildren();
  for (const each of sources.flatMap(cardsFor)) results.append(each);
  const [read, faults] = ["article:not(.more)", ".error"].map((selector) => results.querySelectorAll(selector).length);
  summary.textContent = sources.length === 0 ? "" : `${read} read${faults > 0 ? `, ${plural(faults, "problem")}` : ""}`;
}

async function showFiles(list) {
  try {
    show(await Promise.all([...list].map(async (file) => ({ name: file.name, input: await file.arrayBuffer() }))));
    pasted.value = "";
  } catch (error) {
    results.replaceChildren();
    summary.textContent = `A file could not be opened (is it a folder?): ${error.message}`;
  }
}

pasted.addEventListener("input", () => {
  files.value = "";
  show(pasted.value.trim() === "" ? [] : [{ name: "Pasted text", input: pasted.value }]);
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
