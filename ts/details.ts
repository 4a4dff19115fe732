// The entry point "openssl-bio/details". No other has it, so that no other carries its hashes and names.
export { matchesHost } from "./details/host.js";
export { inspectCertificate } from "./details/inspect.js";
export type { CertificateDetails } from "./details/types.js";
export { matchesPrivateKey } from "./verify/keys/match.js";
export { isIssuedBy } from "./verify/path/issued.js";
export { orderChain } from "./verify/path/order.js";
export { verifyChain } from "./verify/path/verify.js";
export { isSignedBy } from "./verify/signatures/signed.js";
