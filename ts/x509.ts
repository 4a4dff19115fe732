// The entry point "openssl-bio/x509".
export * from "./time.js";
export type { Certificate } from "./x509/fields.js";
export { parseCertificate } from "./x509/parse.js";
