// Times are in seconds since 1970. As in OpenSSL, a certificate has expired at the very second of its notAfter.
import type { BioError } from "../../runtime/error.js";
import type { Asn1Time } from "../../time/asn1-time.js";
import type { Decoded } from "../decoded.js";
import { untrusted } from "./refusal.js";

export function toSeconds(time: Asn1Time | Date): number {
  return Math.floor(Number(time) / 1000);
}

export function isInDate({ details: { notBefore, notAfter } }: Decoded, at: number): boolean {
  return toSeconds(notBefore) <= at && at < toSeconds(notAfter);
}

/** RFC 5280 4.1.2.5: it has seconds, no fraction and no offset. OpenSSL prints other times, but compares none. */
function isPlain({ type, text }: Asn1Time): boolean {
  return /^\d+Z$/.test(text) && text.length === (type === "UTCTime" ? 13 : 15);
}

export function checkDates(certificate: Decoded, at: number): BioError | undefined {
  const { notBefore, notAfter } = certificate.details;
  const odd = (time: Asn1Time): string => `has a time in a form that RFC 5280 forbids: ${time.text}`;
  if (!isPlain(notBefore)) return untrusted("not yet valid", certificate, odd(notBefore));
  if (at < toSeconds(notBefore)) return untrusted("not yet valid", certificate, `is not valid until ${notBefore}`);
  if (!isPlain(notAfter)) return untrusted("expired", certificate, odd(notAfter));
  return at < toSeconds(notAfter) ? undefined : untrusted("expired", certificate, `expired on ${notAfter}`);
}
