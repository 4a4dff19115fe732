// The options that the searching functions share.
import { checkBytes, wrongType } from "../runtime/arguments.js";
import type { Bytes } from "../runtime/bytes.js";
import { optionIn } from "../x509/fields.js";
import { lockedStore } from "./messages.js";
import type { StoreOpener } from "./stages/containers.js";
import type { Query } from "./tally.js";

/** The options of `readTimes`, which `readCertificates` has too. */
export interface SearchOptions {
  /**
   * Called with each PKCS#12 store that has encrypted certificates. Returns the DER of all the store's certificates,
   * as `openPkcs12` does; or `[]`, to pass over the encrypted ones. Without this, such a store is NO_CERTIFICATE.
   */
  pkcs12?: ((store: Bytes) => readonly Uint8Array[]) | undefined;
  /** @internal Tells the command of an archive that was passed over. */
  onArchive?: () => void;
}

function toOpener(pkcs12: unknown): StoreOpener {
  if (pkcs12 !== undefined && typeof pkcs12 !== "function") throw wrongType("pkcs12", "a function", pkcs12);
  return (store) => {
    if (pkcs12 === undefined) throw lockedStore();
    const opened: unknown = pkcs12(store.slice());
    if (!Array.isArray(opened)) throw wrongType("the result of pkcs12", "an array", opened);
    // Copied, since the next call may reuse them.
    return Array.from(opened, (der) => new Uint8Array(checkBytes(der, "a certificate from pkcs12", "a Uint8Array")));
  };
}

export function hooksIn(options: unknown): Pick<Query, "open" | "onArchive"> {
  return {
    open: toOpener(optionIn(options, "pkcs12")),
    onArchive: optionIn(options, "onArchive") as Query["onArchive"],
  };
}
