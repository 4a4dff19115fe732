// The entry point "openssl-bio/certificates".
export * from "./time.js";
export type { Certificate, Crl } from "./x509/fields.js";
export { readCertificates, readCrls } from "./x509/read.js";
export { type FoundTime, readTimes } from "./x509/times.js";
