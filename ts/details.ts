// The entry point "openssl-bio/details". No other has it, so that no other carries its hashes and names.
export { matchesHost } from "./details/host.js";
export { inspectCertificate } from "./details/inspect.js";
export type { CertificateDetails } from "./details/types.js";
