// Takes what is pasted, chosen or dropped.
import { byId } from "./dom.js";
import { droppedFiles, toSources } from "./files.js";
import { show, showBusy } from "./results.js";
import { SAMPLE } from "./sample.js";

const [pasted, files] = ["pasted", "files"].map(byId);
/** The files that are being read. Whatever the user does next takes their place. */
let reading;

/** On a phone, the results begin below the fold. */
const revealResults = () => byId("summary").scrollIntoView({ block: "nearest" });

function showText(name, input) {
  reading = undefined;
  show(input.trim() === "" ? [] : [{ name, input }]);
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
    if (type === "drop") showFiles(droppedFiles(event.dataTransfer));
  });
}
