// What search.cjs holds: all of reading certificates that plain ones don't need.
export { WASM } from "../generated/certificates-wasm.js";
export { readCertificates, readCrls } from "../x509/read.js";
export { readTimes } from "../x509/times.js";
