// Turns the text that x509_print printed into plain values.
import { FLAW_END, FLAW_START, type Flaw } from "../generated/abi.js";
import { checkFlag } from "../runtime/arguments.js";
import type { Bytes } from "../runtime/bytes.js";
import type { Asn1Time } from "../time/asn1-time.js";

/** Names are as `openssl x509 -nameopt RFC2253,-esc_msb` prints them, and the serial number as `-serial` does. */
export interface Certificate {
  subject: string;
  issuer: string;
  serialNumber: string;
  notBefore: Asn1Time;
  notAfter: Asn1Time;
  /** The subject's last CN, unescaped. */
  commonName: string | null;
  /** Each as `openssl x509 -ext subjectAltName` prints it: "DNS:a.test", "IP Address:192.0.2.1". */
  altNames: string[];
  /** Only with `{ der: true }`: a copy of the certificate's bytes. */
  der?: Bytes;
}

export interface Crl {
  issuer: string;
  thisUpdate: Asn1Time;
  nextUpdate: Asn1Time | null;
}

/** Asn1Time.tagged, but one that throws for a time that OpenSSL refuses. */
export type ToTime = (tag: number, text: string, flaw: Flaw) => Asn1Time;

export function toCertificate(text: string, toTime: ToTime): Certificate {
  // `split` is a call into the engine, which costs more.
  let end = 0;
  const next = (): string => {
    const start = end;
    end = text.indexOf("\0", start) + 1;
    return text.slice(start, end - 1);
  };
  const serialNumber = next();
  const issuer = next();
  const notBefore = toTime(text.charCodeAt(end++), next(), FLAW_START);
  const notAfter = toTime(text.charCodeAt(end++), next(), FLAW_END);
  const subject = next();
  const altNames: string[] = [];
  for (let name = next(); name !== ""; name = next()) altNames.push(name);
  const commonName = end === text.length ? null : text.slice(end + 1);
  return { subject, issuer, serialNumber, notBefore, notAfter, commonName, altNames };
}

export function toCrl(text: string, toTime: ToTime): Crl {
  const [issuer, start, end] = text.split("\0") as [string, string, string];
  return {
    issuer,
    thisUpdate: toTime(start.charCodeAt(0), start.slice(1), FLAW_START),
    nextUpdate: end === "" ? null : toTime(end.charCodeAt(0), end.slice(1), FLAW_END),
  };
}

/** `files.map(readCertificates)` passes an index, and other callers other things, in the place of the options. */
export function wantsDer(options: unknown): boolean {
  return typeof options === "object" && checkFlag((options as { der?: unknown } | null)?.der, "der");
}
