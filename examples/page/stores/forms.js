// One form for each locked store. A form stays in the page until its store opens, so that what was typed into it stays too.
import { byId, field, fromTemplate, placeOf } from "../dom.js";
import { tryPassword } from "./opening.js";

const LONGEST_PASSWORD = 1024;
const TRYING = "Trying it with no password…";
const forms = new Map();

function say(form, words, isBusy = false) {
  field(form, "state").textContent = words;
  form.setAttribute("aria-busy", isBusy);
}

/** The stores of one file often share a password. If they don't, their forms are left as they were. */
async function tryOnNeighbours({ source }, password, onOpened) {
  for (const store of [...forms.keys()].filter((each) => each.source === source))
    if (await tryPassword(store, password)) onOpened(source);
}

function toForm({ store, ...place }, onOpened) {
  const form = fromTemplate("locked");
  const input = form.querySelector("input");
  let wrongTries = 0;

  async function open(password) {
    say(form, "Opening the store…", true);
    const isOpened = await tryPassword(store, password);
    if (isOpened) onOpened(store.source);
    else say(form, "");
    return isOpened;
  }

  field(form, "question").textContent = `${placeOf(place)} holds a PKCS#12 store. Enter its password:`;
  // When a form goes, the next one slides under the second half of a double click.
  form.querySelector("button").addEventListener("click", (event) => event.detail > 1 && event.preventDefault());
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const password = input.value;
    if (password === "" || form.getAttribute("aria-busy") === "true") return input.focus();
    if (password.length > LONGEST_PASSWORD) say(form, "A password may have 1,024 characters at most.");
    else if (await open(password)) return tryOnNeighbours(store, password, onOpened);
    else
      say(form, ++wrongTries === 1 ? "That password is wrong." : `That password is wrong too (${wrongTries} tries).`);
    if (form.contains(document.activeElement)) input.focus();
    if (document.activeElement === input) input.select();
  });
  // Many stores have an empty password. A password that is entered meanwhile may get its answer first, which must stay.
  say(form, TRYING);
  tryPassword(store, "").then((isOpened) => {
    if (isOpened) onOpened(store.source);
    else if (field(form, "state").textContent === TRYING) say(form, "");
  });
  return form;
}

/** `locked` has `{ file, line, store }` for each store. `onOpened` is called with a source that must be read again. */
export function showForms(locked, onOpened) {
  const stores = new Set(locked.map(({ store }) => store));
  let hadFocus = false;
  for (const [store, form] of forms) {
    if (stores.has(store)) continue;
    hadFocus ||= form.contains(document.activeElement);
    form.remove();
    forms.delete(store);
  }
  for (const each of locked) {
    if (!forms.has(each.store)) forms.set(each.store, byId("stores").appendChild(toForm(each, onOpened)));
  }
  if (hadFocus) (byId("stores").querySelector("input") ?? byId("summary")).focus();
}
