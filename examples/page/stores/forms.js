// One form for each locked store. A form stays in the page until its store opens, so that what was typed into it stays too.
import { byId, field, fromTemplate, placeOf } from "../dom.js";
import { tryPassword } from "./opening.js";

const LONGEST_PASSWORD = 1024;
const forms = new Map();

function say(form, words, isBusy = false) {
  field(form, "state").textContent = words;
  // On a phone, the answer to a password would stand below the fold.
  if (form.contains(document.activeElement)) field(form, "state").scrollIntoView({ block: "nearest" });
  form.setAttribute("aria-busy", isBusy);
}

/** The stores of one file often share a password. If they don't, their forms are left as they were. */
async function tryOnNeighbours({ source }, password, onOpened) {
  for (const store of [...forms.keys()].filter((each) => each.source === source))
    if ((await tryPassword(store, password)) === "settled") onOpened(source);
}

function toForm({ store, ...place }, onOpened) {
  const form = fromTemplate("locked");
  const input = form.querySelector("input");
  let wrongTries = 0;
  let needsPassword = false;
  /** The last password that was sent, until it has its answer. */
  let pending;

  function sayWrong(password) {
    if (input.value !== password) return say(form, "The earlier password was wrong. Press Open to try this one.");
    say(form, ++wrongTries === 1 ? "That password is wrong." : `That password is wrong too (${wrongTries} tries).`);
    selectPassword();
  }

  function selectPassword() {
    if (form.contains(document.activeElement)) input.focus();
    if (document.activeElement === input) input.select();
  }

  async function open(password) {
    pending = password;
    say(form, password === "" ? "Trying it with no password…" : "Opening the store…", password !== "");
    const outcome = await tryPassword(store, password);
    needsPassword ||= outcome === "wrong" && password === "";
    if (outcome === "settled") {
      onOpened(store.source);
      if (password !== "") tryOnNeighbours(store, password, onOpened);
      return;
    }
    // A password that was entered meanwhile gets its own answer.
    if (pending !== password) return;
    pending = undefined;
    if (outcome === "unavailable") say(form, "The code that opens it could not be loaded. Press Open to try again.");
    else if (password === "") say(form, "");
    else sayWrong(password);
  }

  field(form, "question").textContent = `${placeOf(place)} holds a PKCS#12 store. Enter its password:`;
  // When a form goes, the next one slides under the second half of a double click.
  form.querySelector("button").addEventListener("click", (event) => event.detail > 1 && event.preventDefault());
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const password = input.value;
    if (password === pending || (password === "" && needsPassword)) return input.focus();
    if (password.length <= LONGEST_PASSWORD) return open(password);
    pending = undefined;
    say(form, "A password may have 1,024 characters at most.");
    selectPassword();
  });
  // Many stores have an empty password.
  open("");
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
