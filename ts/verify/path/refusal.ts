// Why a path is not accepted.
import { BioError } from "../../runtime/error.js";
import type { Decoded } from "../decoded.js";

const LONGEST_NAME = 200;

/** A stranger chose the name, so nothing in it may act on a terminal or a page. */
export function inQuotes(name: string): string {
  const shown = name
    .slice(0, LONGEST_NAME)
    .replace(/[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}<>&]/gu, (sign) => `\\u{${sign.codePointAt(0)?.toString(16)}}`);
  return `"${shown}${name.length > LONGEST_NAME ? "..." : ""}"`;
}

export function nameOf({ details: { subject, altNames, serialNumber } }: Decoded): string {
  return inQuotes(subject || (altNames[0] ?? `serial number ${serialNumber}`));
}

/** `fault` goes on from the certificate's name, as "expired on …" does. */
export function untrusted(reason: NonNullable<BioError["reason"]>, certificate: Decoded, fault: string): BioError {
  return new BioError("UNTRUSTED", `The certificate ${nameOf(certificate)} ${fault}`, { reason });
}

/** For a path that OpenSSL may accept. */
export function undecided(certificate: Decoded, obstacle: string): BioError {
  return new BioError("UNSUPPORTED", `The certificate ${nameOf(certificate)} ${obstacle}`);
}
