// Everything from a file goes into the page through textContent, so a name that holds HTML stays text.

export const byId = (id) => document.getElementById(id);
export const element = (tag, textContent, className = "") =>
  Object.assign(document.createElement(tag), { textContent, className });
export const fromTemplate = (id) => byId(id).content.firstElementChild.cloneNode(true);
export const field = (parent, name) => parent.querySelector(`[data-field=${name}]`);
export const plural = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
export const shorten = (name) => name.replace(/^(.{160}).+/su, "$1…");
export const placeOf = ({ file, line }) => (line ? `${file}:${line}` : file);

export function addRows(list, rows) {
  for (const [name, value] of rows) list.append(element("dt", name), element("dd", String(value ?? "NONE")));
}

/** A screen reader announces a status again each time it is set. */
export function update(target, text) {
  if (target.textContent !== text) target.textContent = text;
}

/** An element that is put back loses the click that is under way on it, so nothing is moved without need. */
export function setChildren(parent, children) {
  const isSame =
    parent.children.length === children.length && children.every((child, at) => parent.children[at] === child);
  if (!isSame) parent.replaceChildren(...children);
}
