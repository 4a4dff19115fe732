// Takes what is pasted, chosen or dropped.
import { byId, update } from "./dom.js";
import { droppedFiles, keyTextOf, toSources } from "./files.js";
import { show, showBusy } from "./results.js";
import { SAMPLE } from "./sample.js";

const [pasted, files, key] = ["pasted", "files", "key"].map(byId);
/** The files that are being read. Whatever the user does next takes their place. */
let reading;
/** The PKCS#12 stores of the last text. One that was opened stays open while the text is edited. */
let stores = new Map();

/** On a phone, the results begin below the fold. */
const revealResults = () => byId("summary").scrollIntoView({ block: "nearest" });

function showText(name, input) {
  reading = undefined;
  const isEmpty = input.trim() === "";
  stores = new Map(isEmpty ? [] : [...stores].filter(([, store]) => store.certificates !== undefined));
  show(isEmpty ? [] : [{ name, input, stores }]);
}

async function showFiles(list) {
  const sources = Promise.resolve(list).then(toSources);
  reading = sources;
  pasted.value = "";
  showBusy("Reading the files…");
  await sources;
  if (reading !== sources) return;
  show(await sources);
  revealResults();
}

async function showKey(file) {
  try {
    key.value = await keyTextOf(file);
    key.dispatchEvent(new Event("input"));
  } catch (error) {
    update(byId("key-outcome"), `The key's file could not be opened: ${error.message}`);
  }
}

// A second key takes the place of the first.
key.addEventListener("paste", () => key.select());

pasted.addEventListener("input", ({ inputType, data }) => {
  showText("Pasted text", pasted.value);
  const isTyping = data?.length === 1 || /^(delete|insertLineBreak|insertComposition)/.test(inputType);
  if (!isTyping) revealResults();
});

// The sample stays out of the box, so that it can't be mixed with the user's own text.
byId("sample").addEventListener("click", () => {
  pasted.value = "";
  showText("Sample", SAMPLE);
  revealResults();
});

byId("clear").addEventListener("click", () => {
  for (const id of ["pasted", "host", "key"]) byId(id).value = "";
  showText("", "");
  pasted.focus();
});

files.addEventListener("change", () => {
  showFiles(Array.from(files.files, (file) => ({ name: file.name, file })));
  // A browser raises no event if the same file is chosen again, though the file may have changed.
  files.value = "";
});

for (const type of ["dragover", "drop"]) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    if (type !== "drop") return;
    if (event.target === key) showKey(event.dataTransfer.items[0].getAsFile());
    else showFiles(droppedFiles(event.dataTransfer));
  });
}
