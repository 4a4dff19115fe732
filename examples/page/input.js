// Takes what is pasted, chosen or dropped.
import { byId } from "./dom.js";
import { droppedFiles, toSources } from "./files.js";
import { show, showBusy } from "./results.js";
import { SAMPLE } from "./sample.js";

const [pasted, files] = ["pasted", "files"].map(byId);
/** The files that are being read. Whatever the user does next takes their place. */
let reading;

function showText() {
  reading = undefined;
  files.value = "";
  const name = pasted.value === SAMPLE ? "Sample" : "Pasted text";
  show(pasted.value.trim() === "" ? [] : [{ name, input: pasted.value }]);
}

async function showFiles(list) {
  const sources = Promise.resolve(list).then(toSources);
  reading = sources;
  pasted.value = "";
  showBusy("Reading the files…");
  await sources;
  if (reading === sources) show(await sources);
}

/** What is pasted then takes the sample's place. */
function selectSample() {
  if (pasted.value === SAMPLE) pasted.select();
}

pasted.addEventListener("paste", selectSample);
// A phone's keyboard pastes by typing it all at once.
pasted.addEventListener("beforeinput", ({ data }) => data?.length > 1 && selectSample());
pasted.addEventListener("input", showText);

byId("sample").addEventListener("click", () => {
  pasted.value = SAMPLE;
  showText();
});

byId("clear").addEventListener("click", () => {
  pasted.value = byId("host").value = "";
  showText();
  pasted.focus();
});

files.addEventListener("change", () => showFiles(Array.from(files.files, (file) => ({ name: file.name, file }))));

for (const type of ["dragover", "drop"]) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    if (type !== "drop") return;
    files.value = "";
    showFiles(droppedFiles(event.dataTransfer));
  });
}
