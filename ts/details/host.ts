import { checkOptions, wrongType } from "../runtime/arguments.js";
import { BioError } from "../runtime/error.js";
import { throwIfFailed, withCopy } from "../runtime/memory/block.js";
import { giveBackMemory, running } from "../runtime/module/module.js";
import { utf8Encoder } from "../runtime/text.js";
import { checkDetails, notCertificate } from "./check.js";
import { detailsModule } from "./module.js";
import type { CertificateDetails } from "./types.js";

/** DNS allows 253. A limit keeps a long name from being compared with each of many wildcards. */
const LONGEST_HOST = 1024;

function match(der: Uint8Array, host: string, isBrowser: boolean): number {
  const text = utf8Encoder().encode(`${host}\0`);
  return withCopy(detailsModule, der, text.length, (hostCopy, derCopy) => {
    const { HEAPU8, wasm } = running(detailsModule);
    HEAPU8.set(text, hostCopy);
    const result = wasm.details_match_host(derCopy, der.length, hostCopy, Number(isBrowser));
    throwIfFailed(detailsModule);
    return result;
  });
}

/**
 * Whether the certificate names the host, as `openssl x509 -checkhost` or `-checkip` says. A match verifies nothing.
 *
 * @param details - What `inspectCertificate` returned.
 * @param host - A DNS name in ASCII, or an IP address with no brackets. It has no port, and 1,024 characters at most.
 * @param options - `rules: "browser"` never falls back to the CN, and takes no partial wildcard such as "w*.example.com".
 * @throws {BioError} INPUT_TOO_LARGE for a longer host; INVALID_ARGUMENT if `details.der` is no certificate.
 * @example
 * ```js
 * import { readFileSync } from "node:fs";
 * import { inspectCertificate, matchesHost } from "openssl-bio/details";
 *
 * const details = inspectCertificate(readFileSync("certificate.pem"));
 * console.log(String(matchesHost(details, "WWW.example.com"))); // true
 * ```
 */
export function matchesHost(
  details: CertificateDetails,
  host: string,
  options?: { rules?: "openssl" | "browser" | undefined },
): boolean {
  const der = checkDetails(details, "details");
  if (typeof host !== "string") throw wrongType("host", "a string", host);
  const { rules = "openssl" } = checkOptions(options);
  if (rules !== "openssl" && rules !== "browser") throw new TypeError('rules must be "openssl" or "browser"');
  if (host.length > LONGEST_HOST) throw new BioError("INPUT_TOO_LARGE", "The host has over 1,024 characters");
  // C would end "bank.test\0.evil.test" at the NUL.
  if (host.includes("\0")) return false;
  try {
    const result = match(der, host, rules === "browser");
    if (result < 0) throw notCertificate("details");
    return result === 1;
  } finally {
    giveBackMemory(detailsModule);
  }
}
