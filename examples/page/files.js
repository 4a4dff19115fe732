// Reads chosen files, and dropped files and folders. One that can't be read hides no other.

const MOST_IN_FOLDER = 2000;
/** One more than the library takes, so that it does the refusing. */
const ENOUGH = 256 * 2 ** 20 + 1;
const ENOUGH_OF_KEY = 2 ** 20 + 1;

const promised = (target, method) => new Promise((resolve, reject) => target[method](resolve, reject));

/** Yields `{ name, file }` or `{ name, failure }` for each file at or below an entry, and adds each folder's name to `folders`. */
async function* walk(entry, name, folders) {
  try {
    if (entry.isFile) return yield { name, file: await promised(entry, "file") };
    folders.push(name);
    const reader = entry.createReader();
    // Chromium lists 100 names at a time.
    const nextBatch = () => promised(reader, "readEntries");
    for (let batch = await nextBatch(); batch.length > 0; batch = await nextBatch())
      for (const child of batch) yield* walk(child, `${name}/${child.name}`, folders);
  } catch (error) {
    yield { name, failure: `it could not be opened: ${error.message}` };
  }
}

async function filesIn(folder) {
  const [found, folders] = [[], []];
  for await (const each of walk(folder, folder.name, folders)) {
    if (found.length === MOST_IN_FOLDER)
      return [...found, { name: folder.name, failure: "only its first 2,000 files were read" }];
    found.push({ ...each, isInFolder: true });
  }
  return [...found, { name: folder.name, folders }];
}

/** It must be called during the drop, after which the browser empties the list. */
export async function droppedFiles({ items }) {
  const lists = Array.from(items, (item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    return entry?.isDirectory ? filesIn(entry) : file ? [{ name: file.name, file }] : [];
  });
  return (await Promise.all(lists)).flat();
}

/** Gives each its `input`, or a `failure`. */
export async function toSources(list) {
  const sources = [];
  for (const { file, ...source } of list) {
    try {
      sources.push({ ...source, input: await file?.slice(0, ENOUGH).arrayBuffer() });
    } catch (error) {
      sources.push({ ...source, failure: `it could not be opened: ${error.message}` });
    }
  }
  return sources;
}

/** The text for the key box. DER is put into PEM, whose label the library does not go by. */
export async function keyTextOf(file) {
  const bytes = new Uint8Array(await file.slice(0, ENOUGH_OF_KEY).arrayBuffer());
  const text = new TextDecoder().decode(bytes);
  if (!text.startsWith("0") || text.includes("-----BEGIN")) return text;
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `-----BEGIN PRIVATE KEY-----\n${base64}\n-----END PRIVATE KEY-----`;
}
