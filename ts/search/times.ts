// Knows where each structure keeps its dates. It is in TypeScript so that an app which doesn't ask carries none of it.

import { CorruptDer, type Element, elementAt, fieldsOf, oidOf, partsOf } from "../der/elements.js";
import * as abi from "../generated/abi.js";
import { BioError } from "../runtime/error.js";
import { Asn1Time } from "../time/asn1-time.js";
import { type Certificate, toCertificate } from "../x509/fields.js";
import { mayHoldDates } from "../x509/kinds.js";
import { certificatesModule } from "../x509/module.js";
import { excerpt, numberAt } from "./characters.js";
import { openerIn, type SearchOptions } from "./options.js";
import type { Accepted, Part } from "./pieces.js";
import { readAll } from "./read.js";
import { mayBeginObject, readAt } from "./reader.js";

/** One date of a file. */
export interface FoundTime {
  /** What the date belongs to. "der" is any other structure. */
  kind: "certificate" | "crl" | "ocsp" | "timestamp" | "cms" | "der";
  /** The RFC's name for it; in "der", the time's type. */
  field: string;
  /** The date itself. */
  time: Asn1Time;
}

type Add = (field: string, element: Element | undefined) => void;

/** As in `openssl asn1parse`. */
const DEEPEST = 128;

const SIGNING_TIME = "2a864886f70d010905";
const COUNTERSIGNATURE = "2a864886f70d010906";
const INVALIDITY_DATE = "551d18";
const ARCHIVE_CUTOFF = "2b0601050507300106";
/** By their tags, 0x80 and 0xA1. */
const STATUSES: Partial<Record<number, string>> = { 128: "good", 161: "revoked" };

function isTimeTag(identifier: number | undefined): boolean {
  return identifier === abi.V_ASN1_UTCTIME || identifier === abi.V_ASN1_GENERALIZEDTIME;
}

function toTime(element: Element | undefined): Asn1Time {
  if (element === undefined || !isTimeTag(element.identifier)) throw new CorruptDer();
  const { source, content, contentEnd } = element;
  const time = Asn1Time.tagged(
    element.identifier,
    excerpt(source, content, Math.min(contentEnd, content + abi.TIME_TEXT_MAX + 1)),
  );
  if (time === null) throw new CorruptDer();
  return time;
}

function firstIn(element: Element | undefined): Element | undefined {
  const [first] = partsOf(element);
  return first;
}

function addExtensions(add: Add, list: Element | undefined): void {
  for (const extension of partsOf(list)) {
    const [type, second, value = second] = partsOf(extension);
    if (oidOf(type) === INVALIDITY_DATE) add("invalidityDate", firstIn(value));
    if (oidOf(type) === ARCHIVE_CUTOFF) add("archiveCutoff", firstIn(value));
  }
}

/** RFC 5280 5.1. */
function addCrl(add: Add, crl: Element): void {
  const fields = [...partsOf(firstIn(crl))];
  const [thisUpdate, ...rest] = fields.slice(fields.findIndex(({ identifier }) => isTimeTag(identifier)));
  add("thisUpdate", thisUpdate);
  if (isTimeTag(rest[0]?.identifier)) add("nextUpdate", rest.shift());
  for (const entry of rest[0]?.identifier === abi.DER_SEQUENCE ? partsOf(rest[0]) : []) {
    const [, date, extensions] = partsOf(entry);
    add("revocationDate", date);
    if (extensions !== undefined) addExtensions(add, extensions);
  }
}

/** RFC 6960 4.2.1: the fields that follow the version and the responder. */
function ocspFieldsOf(response: Element): Element[] {
  const [first, ...fields] = fieldsOf(firstIn(response), 5);
  return fields.slice(first?.identifier === abi.DER_TAG_0 ? 1 : 0);
}

/** What a sound OCSP response says of each certificate. */
export function statusesOf(response: Uint8Array): string[] {
  const [, entries] = ocspFieldsOf(elementAt(certificatesModule, response));
  return Array.from(partsOf(entries), (entry) => STATUSES[fieldsOf(entry, 5)[1]?.identifier ?? 0] ?? "unknown");
}

function addOcsp(add: Add, response: Element): void {
  const [producedAt, entries, extensions] = ocspFieldsOf(response);
  add("producedAt", producedAt);
  for (const entry of partsOf(entries)) {
    const [, status, thisUpdate, ...optional] = fieldsOf(entry, 5);
    if (status?.identifier === abi.DER_TAG_1) add("revocationTime", firstIn(status));
    add("thisUpdate", thisUpdate);
    for (const part of optional) {
      if (part.identifier === abi.DER_TAG_0) add("nextUpdate", firstIn(part));
      else addExtensions(add, firstIn(part));
    }
  }
  if (extensions !== undefined) addExtensions(add, firstIn(extensions));
}

/** RFC 5652 5.3. */
function addSigners(add: Add, signers: Element | undefined, depth = 0): void {
  if (depth > DEEPEST) throw new CorruptDer();
  for (const signer of partsOf(signers)) {
    for (const list of partsOf(signer)) {
      for (const attribute of list.identifier === abi.DER_TAG_0 || list.identifier === abi.DER_TAG_1
        ? partsOf(list)
        : []) {
        const [type, values] = partsOf(attribute);
        if (oidOf(type) === SIGNING_TIME) for (const value of partsOf(values)) add("signingTime", value);
        if (oidOf(type) === COUNTERSIGNATURE) addSigners(add, values, depth + 1);
      }
    }
  }
}

/** RFC 3161 2.4.2: a TSTInfo's fifth field, if the element has the shape of one. */
function genTimeOf(element: Element): Element | undefined {
  const shape = [
    abi.V_ASN1_INTEGER,
    abi.V_ASN1_OBJECT,
    abi.DER_SEQUENCE,
    abi.V_ASN1_INTEGER,
    abi.V_ASN1_GENERALIZEDTIME,
  ];
  const [version, policy, imprint, serial, genTime] = element.identifier === abi.DER_SEQUENCE ? partsOf(element) : [];
  const fits = [version, policy, imprint, serial, genTime].every((field, at) => field?.identifier === shape[at]);
  return fits ? genTime : undefined;
}

/** Whether the search reports the element by itself, as a certificate or the like. */
function isFoundAlone({ source, start }: Element): boolean {
  if (!mayBeginObject(source, start)) return false;
  const { kind, isCertain } = readAt(source, start);
  return isCertain && (mayHoldDates(kind) || kind === abi.KIND_REQUEST);
}

function addAll(add: Add, element: Element, depth = 0): void {
  if (depth > DEEPEST) throw new CorruptDer();
  const { identifier } = element;
  if (isTimeTag(identifier)) add(identifier === abi.V_ASN1_UTCTIME ? "UTCTime" : "GeneralizedTime", element);
  else if (identifier & abi.V_ASN1_CONSTRUCTED && !isFoundAlone(element)) {
    for (const part of partsOf(element)) addAll(add, part, depth + 1);
  }
}

/** A key or a token may begin as DER does by chance. That is no damage, unless it hides a date. */
function mayHoldTime(bytes: Uint8Array): boolean {
  return bytes.some((byte, at) => isTimeTag(byte) && numberAt(bytes, at + 2, 4, 10) >= 0);
}

export function timesOfCertificate(certificate: Certificate): FoundTime[] {
  return (["notBefore", "notAfter"] as const).map((field) => ({
    kind: "certificate",
    field,
    time: certificate[field],
  }));
}

/** `position` is its place among all that a search has found, from 1, for an error. */
export function timesOf(finding: Accepted | Part, position: number): FoundTime[] {
  const kind = finding.type === "accepted" ? finding.reading.kind : undefined;
  if (finding.type === "accepted" && kind === abi.KIND_CERTIFICATE)
    return timesOfCertificate(toCertificate(finding, position, false));
  const times: FoundTime[] = [];
  const adding =
    (kind: FoundTime["kind"]): Add =>
    (field, element) =>
      void times.push({ kind, field, time: toTime(element) });
  const { type, bytes } = finding;
  try {
    const element = elementAt(certificatesModule, bytes);
    if (kind === abi.KIND_CRL) addCrl(adding("crl"), element);
    else if (kind === abi.KIND_OCSP) addOcsp(adding("ocsp"), element);
    else if (type === "signers") addSigners(adding("cms"), element);
    else if (type === "timestamp" || (type === "unlabelled" && genTimeOf(element)))
      adding("timestamp")("genTime", genTimeOf(element));
    else addAll(adding("der"), element);
    return times;
  } catch (error) {
    if (!(error instanceof CorruptDer)) throw error;
    if ((type === "other" || type === "unlabelled") && !mayHoldTime(bytes)) return [];
    const message = `Object ${position} is damaged: one of its times is corrupt, or the DER around them is`;
    throw new BioError("BAD_CERTIFICATE", message, { position, reason: "damaged" });
  }
}

/**
 * The dates of every certificate, CRL, OCSP response, timestamp and CMS signature in a document, and
 * the times of any other DER. Verifies nothing.
 *
 * @param input - The content of a file or a document, of 256 MiB at most.
 * @param options - `pkcs12` opens encrypted stores.
 * @throws {BioError} BAD_CERTIFICATE if an object is damaged; NO_CERTIFICATE if there is no date.
 * @example
 * ```js
 * import { readFileSync } from "node:fs";
 * import { readTimes } from "openssl-bio";
 *
 * const [{ kind, field }] = readTimes(readFileSync("certificate.pem"));
 * console.log(kind, field); // certificate notBefore
 * ```
 */
export function readTimes(input: string | Uint8Array | ArrayBufferLike, options?: SearchOptions): FoundTime[];
/** For `files.map(readTimes)`, which passes an index in the place of the options. */
export function readTimes(input: string | Uint8Array | ArrayBufferLike, options?: SearchOptions | number): FoundTime[];
export function readTimes(input: unknown, options?: unknown): FoundTime[] {
  // Other DER may have a pair of times where a certificate would. If either is listed as that DER's, they are no certificate's.
  const listed = new Set<string>();
  return readAll(input, openerIn(options), {
    noun: "date",
    keep: (piece) =>
      piece.type === "damage" && piece.strayDates?.some((date) => listed.has(date)) ? undefined : piece,
    isSure: (problem) => problem.type !== "damage" || problem.strayDates === undefined,
    toResults(piece, position) {
      const times = timesOf(piece, position);
      for (const { kind, time } of times) if (kind === "der") listed.add(time.text);
      return times;
    },
  });
}
