// The options that the searching functions share.
import { checkBytes, optionIn, wrongType } from "../runtime/arguments.js";
import type { Bytes } from "../runtime/bytes.js";
import type { StoreOpener } from "./stages/containers.js";

/** The options of `readTimes`, which `readCertificates` and `scan` have too. */
export interface SearchOptions {
  /**
   * Called with each PKCS#12 store that has encrypted certificates. Returns the DER of all the store's certificates,
   * as `openPkcs12` does; or `[]`, to pass over the encrypted ones. Without this, such a store is NO_CERTIFICATE.
   */
  pkcs12?: ((store: Bytes) => readonly Uint8Array[]) | undefined;
}

export function openerIn(options: unknown): StoreOpener | undefined {
  const pkcs12 = optionIn(options, "pkcs12");
  if (pkcs12 === undefined) return undefined;
  if (typeof pkcs12 !== "function") throw wrongType("pkcs12", "a function", pkcs12);
  return (store) => {
    const opened: unknown = pkcs12(store.slice());
    if (!Array.isArray(opened)) throw wrongType("the result of pkcs12", "an array", opened);
    // Copied, since the next call may reuse them.
    return Array.from(opened, (der) => new Uint8Array(checkBytes(der, "a certificate from pkcs12", "a Uint8Array")));
  };
}
