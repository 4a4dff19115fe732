// Turns a sound certificate or CRL into plain values.
import {
  FIELD_ALT_NAME,
  FIELD_BAD_ALT_NAMES,
  FIELD_COMMON_NAME,
  FIELD_ISSUER,
  FIELD_SERIAL,
  FIELD_SUBJECT,
  type Field,
  FLAW_END,
  FLAW_START,
  type Flaw,
  type Kind,
} from "../generated/abi.js";
import { checkFlag, optionIn } from "../runtime/arguments.js";
import type { Bytes } from "../runtime/bytes.js";
import { Asn1Time } from "../time/asn1-time.js";
import { causeOf, damaged } from "./errors.js";
import { encode, print, type RawTime, type Reading } from "./reader.js";

/** What a certificate says of itself. Nothing in it has been verified. */
export interface Certificate {
  /** As `openssl x509 -nameopt RFC2253,-esc_msb` prints it: "CN=a.test,O=Example". */
  subject: string;
  /** The issuer's name, in the same form as `subject`. */
  issuer: string;
  /** In hex, as `openssl x509 -serial` prints it. */
  serialNumber: string;
  /** When it becomes valid. */
  notBefore: Asn1Time;
  /** When it expires. */
  notAfter: Asn1Time;
  /** The subject's last CN, unescaped. */
  commonName: string | null;
  /** Each as `openssl x509 -ext subjectAltName` prints it: "DNS:a.test", "IP Address:192.0.2.1". From a search, `["<invalid>"]` if they are corrupt. */
  altNames: string[];
  /** Only with `{ der: true }`: the bytes that `openssl x509 -outform DER` writes, of which fingerprints are taken. */
  der?: Bytes;
}

/** What a certificate revocation list says of itself. Nothing in it has been verified. */
export interface Crl {
  /** As `openssl crl -nameopt RFC2253,-esc_msb` prints it. */
  issuer: string;
  /** When it was issued. */
  thisUpdate: Asn1Time;
  /** When it goes stale, if it says. */
  nextUpdate: Asn1Time | null;
}

/** An element in which the reader found no flaw. */
export interface Sound {
  bytes: Uint8Array;
  reading: Reading;
}

/** An empty list would say that the certificate has no such names, and a caller would fall back on its subject. */
export const INVALID_NAMES = "<invalid>";

function toTime(raw: RawTime | undefined, flaw: Flaw, kind: Kind, position: number): Asn1Time {
  const time = raw === undefined ? null : Asn1Time.tagged(raw.tag, raw.text);
  if (time === null) throw damaged(kind, causeOf(flaw, kind), position);
  return time;
}

/** Takes the reader's text apart. Each field starts with a NUL and its number, so their order is the reader's own affair. */
function fieldsOf({
  bytes,
  reading,
}: Sound): Pick<Certificate, "subject" | "issuer" | "serialNumber" | "commonName" | "altNames"> {
  const text = print(bytes, reading);
  const fields: ReturnType<typeof fieldsOf> = {
    subject: "",
    issuer: "",
    serialNumber: "",
    commonName: null,
    altNames: [],
  };
  let hasBadNames = false;
  for (let start = 0; start >= 0; ) {
    const field = text.charCodeAt(start + 1) as Field;
    // A common name may hold NULs, and so takes all the rest.
    const end = field === FIELD_COMMON_NAME ? -1 : text.indexOf("\0", start + 2);
    const value = text.slice(start + 2, end < 0 ? text.length : end);
    if (field === FIELD_SUBJECT) fields.subject = value;
    else if (field === FIELD_ISSUER) fields.issuer = value;
    else if (field === FIELD_SERIAL) fields.serialNumber = value;
    else if (field === FIELD_ALT_NAME) fields.altNames.push(value);
    else if (field === FIELD_BAD_ALT_NAMES) hasBadNames = true;
    else fields.commonName = value;
    start = end;
  }
  if (hasBadNames) fields.altNames = [INVALID_NAMES];
  return fields;
}

/** `position` is its place in the input, from 1, for an error. */
export function toCertificate({ bytes, reading }: Sound, position: number, withDer: boolean): Certificate {
  const notBefore = toTime(reading.start, FLAW_START, reading.kind, position);
  const notAfter = toTime(reading.end, FLAW_END, reading.kind, position);
  const { subject, issuer, serialNumber, commonName, altNames } = fieldsOf({ bytes, reading });
  const certificate: Certificate = { subject, issuer, serialNumber, notBefore, notAfter, commonName, altNames };
  if (withDer) certificate.der = encode(bytes, reading);
  return certificate;
}

export function toCrl({ bytes, reading }: Sound, position: number): Crl {
  const { kind, start, end } = reading;
  return {
    issuer: fieldsOf({ bytes, reading }).issuer,
    thisUpdate: toTime(start, FLAW_START, kind, position),
    nextUpdate: end === undefined ? null : toTime(end, FLAW_END, kind, position),
  };
}

export function wantsDer(options: unknown): boolean {
  return checkFlag(optionIn(options, "der"), "der");
}
