import chain from "./chain.js";
import { conform } from "./conformance.js";
import * as details from "./node_modules/openssl-bio/dist/esm/details.js";
import * as library from "./node_modules/openssl-bio/dist/esm/index.js";
import { openPkcs12 } from "./node_modules/openssl-bio/dist/esm/pkcs12.js";

globalThis.report = async () => {
  // From a task of the page's own: code that a debugger evaluates is exempt from the page's policy.
  await new Promise((resolve) => setTimeout(resolve));
  return conform({ ...library, ...details, openPkcs12 }, chain);
};

globalThis.reportAfterInit = () => library.init().then(globalThis.report);
