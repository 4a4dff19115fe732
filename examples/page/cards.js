// One card for each certificate, CRL or other object.
import { addRows, element, field, fromTemplate, placeOf, plural } from "./dom.js";
import { standing } from "./standing.js";

/** A CRL can have a million entries. */
const MOST_ROWS = 200;

function drawTimeline(timeline, { start, end }, now) {
  const points = [start, end ?? now, now].map(Number);
  const first = Math.min(...points);
  const percent = (time) => (100 * (time - first)) / (Math.max(...points) - first || 1);
  timeline.setAttribute("aria-label", `Validity from ${start} to ${end ?? "no set date"}, with today marked`);
  Object.assign(timeline.querySelector(".validity").style, {
    left: `${percent(start)}%`,
    right: `${100 - percent(end ?? now)}%`,
  });
  timeline.querySelector(".today").style.left = `${percent(now)}%`;
}

/** A card that the user opens shows the certificate's details at once. In one that starts open, they are a click away. */
function offerDetails(card, entry) {
  const more = card.appendChild(fromTemplate("more"));
  const load = () =>
    import("./details.js").then(
      ({ showDetails }) => showDetails(more, entry),
      () => more.append(element("p", "The code for this could not be loaded. Load the page again.", "error")),
    );
  more.addEventListener("toggle", load, { once: true });
  card.querySelector("summary").addEventListener("click", () => {
    more.open ||= !card.open;
  });
}

export function toCard(entry, now, isOpen) {
  const card = fromTemplate("card");
  const [state, words] = standing(entry, now);
  const { title, name = title, rows, end } = entry;
  card.classList.add(state);
  card.open = isOpen;
  field(card, "title").textContent = title;
  field(card, "name").textContent = name;
  field(card, "end").textContent = end && state !== "revoked" ? String(end) : "";
  field(card, "standing").textContent = words;
  field(card, "file").textContent = placeOf(entry);
  if (state === "undated") card.querySelector(".timeline").remove();
  else drawTimeline(card.querySelector(".timeline"), entry, now);
  addRows(card.querySelector("dl"), rows.slice(0, MOST_ROWS));
  if (rows.length > MOST_ROWS) card.append(element("p", `and ${plural(rows.length - MOST_ROWS, "more date")}`));
  if (entry.der !== undefined) offerDetails(card, entry);
  return card;
}
