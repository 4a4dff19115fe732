// What both commands say of a certificate.
import { type Certificate, formatTime } from "../certificates.js";
import { secondsUntil } from "./expiry.js";
import type { Settings } from "./output/print.js";

/** What a person would call it. */
export function nameOfCertificate({ commonName, altNames, subject }: Certificate): string {
  return commonName || altNames[0] || subject || "(no name)";
}

/** What `--ignore` may call it. One that goes by "DNS:a.test" is also "a.test". */
export function namesOfCertificate(certificate: Certificate): string[] {
  const name = nameOfCertificate(certificate);
  return !certificate.commonName && name === certificate.altNames[0]
    ? [name, name.slice(name.indexOf(":") + 1)]
    : [name];
}

/** A sentence that says so, if it is not valid yet. */
export function notValidYet(certificate: Certificate, format: Settings["format"]): string | undefined {
  const { notBefore } = certificate;
  if (secondsUntil(notBefore) <= 0) return undefined;
  return `${nameOfCertificate(certificate)} is not valid yet: it starts on ${formatTime(notBefore, { format })}`;
}
