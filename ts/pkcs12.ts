// The entry point "openssl-bio/pkcs12". No other has it, so that no other carries its ciphers.
export { openPkcs12 } from "./pkcs12/open.js";
