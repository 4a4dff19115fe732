import { checkOptions, wrongType } from "../runtime/arguments.js";
import { BioError } from "../runtime/error.js";
import { throwIfFailed, withCopy } from "../runtime/memory/block.js";
import { giveBackMemory, running } from "../runtime/module/module.js";
import { needed } from "../runtime/platform.js";
import { utf8Encoder } from "../runtime/text.js";
import { checkDetails, notCertificate } from "./check.js";
import { detailsModule } from "./module.js";
import type { CertificateDetails } from "./types.js";

/** DNS allows 253. A limit keeps a long name from being compared with each of many wildcards. */
const LONGEST_HOST = 1024;

/** "BÜCHER.example" becomes "xn--bcher-kva.example". It is empty for what is no name. */
function toAscii(host: string): string {
  // With a sign such as "@" or "/", the URL's host would be only a part of this one.
  if (!/^[\w.\-\u0080-\uffff]*$/.test(host)) return "";
  const Url = needed("URL");
  try {
    return new Url(`https://${host}`).hostname;
  } catch {
    return "";
  }
}

/** The name or address that a browser would compare, or undefined for what is no host, such as "*.example.com". */
function asBrowserHas(host: string): string | undefined {
  const address = /^\[(.*)\]$/.exec(host)?.[1] ?? host;
  if (address.includes(":")) return /^[\da-f:][\da-f:.]*$/i.test(address) ? address : undefined;
  const name = (/[^ -~]/.test(host) ? toAscii(host) : host).replace(/\.$/, "");
  return /^[\w-]+(\.[\w-]+)*$/.test(name) ? name : undefined;
}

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
 * Whether the certificate names the host, as a browser would say. Whether to believe it, `verifyChain` says.
 *
 * @param details - What `inspectCertificate` returned.
 * @param host - A DNS name or an IP address. It has no port, and 1,024 characters at most.
 * @param options - `rules: "openssl"` answers as X509_check_host does, which falls back on the CN and takes "w*.example.com".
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
  const { rules = "browser" } = checkOptions(options);
  if (rules !== "openssl" && rules !== "browser") throw new TypeError('rules must be "openssl" or "browser"');
  if (host.length > LONGEST_HOST) throw new BioError("INPUT_TOO_LARGE", "The host has over 1,024 characters");
  const wanted = rules === "browser" ? asBrowserHas(host) : host;
  // C would end "bank.test\0.evil.test" at the NUL.
  if (wanted === undefined || wanted.includes("\0")) return false;
  try {
    const result = match(der, wanted, rules === "browser");
    if (result < 0) throw notCertificate("details");
    return result === 1;
  } finally {
    giveBackMemory(detailsModule);
  }
}
