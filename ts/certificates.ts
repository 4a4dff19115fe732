// The entry point "openssl-bio/certificates".
export type { SearchOptions } from "./search/options.js";
export { readCertificates, readCrls } from "./search/read.js";
export { type Finding, type FindingWithTimes, scan } from "./search/scan.js";
export { type FoundTime, readTimes } from "./search/times.js";
export * from "./time.js";
export type { Certificate, Crl } from "./x509/fields.js";
export { parseCertificate } from "./x509/parse.js";
