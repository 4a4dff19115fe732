// The entry point "openssl-bio/details". No other has it, so that no other carries its hashes and names.
export { isIssuedBy } from "./chain/issued.js";
export { matchesPrivateKey } from "./chain/key-match.js";
export { orderChain } from "./chain/order.js";
export { isSignedBy } from "./chain/signed.js";
export { matchesHost } from "./details/host.js";
export { inspectCertificate } from "./details/inspect.js";
export type { CertificateDetails } from "./details/types.js";
