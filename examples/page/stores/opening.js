// The PKCS#12 stores of a source. Opening one can take seconds, so a Worker does that, and the source is then searched again.
import { openPkcs12 } from "../openssl-bio/pkcs12.js";

let worker;

/** Gives the option for a search, and the store that each of its errors stands for. */
export function openerOf(source) {
  source.stores ??= new Map();
  const storeOf = new Map();
  function pkcs12(bytes) {
    const key = bytes.join();
    if (!source.stores.has(key)) source.stores.set(key, { bytes, source });
    const store = source.stores.get(key);
    try {
      // With no rounds to spend, this throws at once, and the search reports that error with the store's line.
      return store.certificates ?? openPkcs12(bytes, "", { maxRounds: 0 });
    } catch (error) {
      if (error.required === undefined) store.failure = error.message;
      storeOf.set(error, store);
      throw error;
    }
  }
  return { pkcs12, storeOf };
}

/** Ends the work on all stores. Their tries get no answer. */
export function stopOpening() {
  worker?.thread.terminate();
  worker = undefined;
}

function startWorker() {
  const thread = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  const broken = new Promise((resolve) => thread.addEventListener("error", () => resolve(undefined)));
  // The next try starts a new one.
  broken.then(() => worker?.thread === thread && stopOpening());
  return { thread, broken };
}

/** Gives undefined if the Worker could not be loaded. */
function askWorker(question) {
  worker ??= startWorker();
  const { port1, port2 } = new MessageChannel();
  worker.thread.postMessage(question, [port2]);
  const answer = new Promise((resolve) => Object.assign(port1, { onmessage: ({ data }) => resolve(data) }));
  return Promise.race([answer, worker.broken]);
}

/** Gives "wrong", "unavailable" or "settled". A settled store has its `certificates`, or a `failure` that no password mends. */
export async function tryPassword(store, password) {
  const answer = await askWorker({ bytes: store.bytes, password });
  if (answer === undefined) return "unavailable";
  const { certificates, error } = answer;
  if (error?.code === "BAD_PASSWORD") return "wrong";
  // The empty password takes more rounds than most, so only another shows that a store asks for too many.
  if (error?.required !== undefined && password === "") return "wrong";
  if (store.certificates === undefined) Object.assign(store, { certificates, failure: error?.message });
  return "settled";
}
