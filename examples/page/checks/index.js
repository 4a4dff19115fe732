// Each check takes the entries that are certificates, and a function that says whether the page has moved on to others.
export { markHost } from "./host.js";
export { markKey } from "./key.js";
export { markSigners } from "./signers.js";
