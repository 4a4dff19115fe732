// One card for each certificate, CRL or other object.
import { addRows, element, field, fromTemplate, placeOf, plural, shorten } from "./dom.js";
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

/** A closed card has one line for its signer. An open one has all the text, below everything that can be clicked. */
function placeSigner(card) {
  const signer = field(card, "signer");
  const place = () => (card.open ? card : card.querySelector("summary")).append(signer);
  card.classList.add("certificate");
  card.addEventListener("toggle", place);
  place();
}

/** Shows where the entry stands now. Returns whether its state has changed. */
export function showStanding(entry, now) {
  const { card, state: before } = entry;
  const [state, words] = standing(entry, now);
  if (state === before && words === field(card, "standing").textContent) return false;
  card.classList.remove(before);
  card.classList.add(state);
  entry.state = state;
  field(card, "standing").textContent = words;
  if (entry.start) drawTimeline(card.querySelector(".timeline"), entry, now);
  return state !== before;
}

export function toCard(entry, isOpen) {
  const card = fromTemplate("card");
  const { title, name = title, rows, start, end, revoked } = entry;
  card.open = isOpen;
  field(card, "title").textContent = shorten(title);
  field(card, "name").textContent = shorten(name);
  field(card, "end").textContent = end && !revoked ? String(end) : "";
  field(card, "file").textContent = placeOf(entry);
  if (!start) card.querySelector(".timeline").remove();
  if (shorten(title) !== title) addRows(card.querySelector("dl"), [["whole name", title]]);
  addRows(card.querySelector("dl"), rows.slice(0, MOST_ROWS));
  if (rows.length > MOST_ROWS) card.append(element("p", `and ${plural(rows.length - MOST_ROWS, "more date")}`));
  if (entry.der === undefined) return card;
  offerDetails(card, entry);
  placeSigner(card);
  return card;
}
