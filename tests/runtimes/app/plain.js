import chain from "./chain.js";
import { conform, sharedBuffer } from "./conformance.js";
import * as details from "./node_modules/openssl-bio/dist/esm/details.js";
import { openPkcs12 } from "./node_modules/openssl-bio/dist/esm/pkcs12.js";
import * as library from "./node_modules/openssl-bio/dist/index.js";

globalThis.report = async () => {
  // From a task of the page's own: code that a debugger evaluates is exempt from the page's policy.
  await new Promise((resolve) => setTimeout(resolve));
  return conform({ ...library, ...details, openPkcs12 }, chain);
};

globalThis.initFromSharedMemory = async () => {
  const response = await fetch("node_modules/openssl-bio/dist/openssl-bio.wasm");
  const bytes = new Uint8Array(await response.arrayBuffer());
  const shared = new Uint8Array(sharedBuffer(), 0, bytes.length);
  shared.set(bytes);
  await library.init(shared);
  return library.memoryUsage().heapBytes;
};

globalThis.reportAfterInit = async () => {
  const failure = await library.init(fetch("missing.wasm")).catch((error) => error.code);
  await library.init(fetch("node_modules/openssl-bio/dist/openssl-bio.wasm"));
  return { failure, report: await globalThis.report() };
};
