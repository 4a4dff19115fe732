// Everything from a file goes into the page through textContent, so a name that holds HTML stays text.

const DAY = 86_400_000;
/** A CRL can have a million entries. */
const MOST_ROWS = 200;

export const element = (tag, textContent, className = "") =>
  Object.assign(document.createElement(tag), { textContent, className });
export const fromTemplate = (id) => document.getElementById(id).content.firstElementChild.cloneNode(true);
export const plural = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
const days = (milliseconds) => (milliseconds < DAY ? "less than a day" : plural(Math.floor(milliseconds / DAY), "day"));

/** An entry's state, which is also its card's class, and the words for it. */
export function standing({ start, end }, now) {
  if (!start) return ["undated", ""];
  if (end && now > end) return ["expired", `Expired ${days(now - end)} ago`];
  if (now < start) return ["early", `Not valid for another ${days(start - now)}`];
  if (!end) return ["current", "No next update is set"];
  return [end - now < 30 * DAY ? "ending" : "current", `Expires in ${days(end - now)}`];
}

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

export function toCard(entry, now, isOpen) {
  const card = fromTemplate("card");
  const [state, words] = standing(entry, now);
  const { title, name = title, file, line, rows, end } = entry;
  card.classList.add(state);
  card.open = isOpen;
  card.querySelector("[data-field=title]").textContent = title;
  card.querySelector("[data-field=name]").textContent = name;
  card.querySelector("[data-field=end]").textContent = end ? String(end) : "";
  card.querySelector("[data-field=standing]").textContent = words;
  card.querySelector("[data-field=file] bdi").textContent = line ? `${file}:${line}` : file;
  if (state === "undated") card.querySelector(".timeline").remove();
  else drawTimeline(card.querySelector(".timeline"), entry, now);
  for (const [field, value] of rows.slice(0, MOST_ROWS))
    card.querySelector("dl").append(element("dt", field), element("dd", String(value ?? "NONE")));
  if (rows.length > MOST_ROWS) card.append(element("p", `and ${plural(rows.length - MOST_ROWS, "more date")}`));
  return card;
}
