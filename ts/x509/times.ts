// Knows where each structure keeps its dates. It is in TypeScript so that an app which doesn't ask carries none of it.
import {
  DER_SEQUENCE,
  DER_TAG_0,
  DER_TAG_1,
  KIND_CERTIFICATE,
  KIND_CRL,
  KIND_OCSP,
  KIND_OTHER_DER,
  KIND_SIGNED_DATA,
  V_ASN1_CONSTRUCTED,
  V_ASN1_GENERALIZEDTIME,
  V_ASN1_INTEGER,
  V_ASN1_OBJECT,
  V_ASN1_UTCTIME,
} from "../generated/abi.js";
import { BioError } from "../runtime/error.js";
import { view } from "../runtime/heap.js";
import type { Asn1Time } from "../time/asn1-time.js";
import {
  CorruptDer,
  type Element,
  elementsBetween,
  isFoundAlone,
  isOid,
  isTime,
  isTimeTag,
  partsOf,
  toTime,
} from "./elements.js";
import { certificatesModule } from "./module.js";
import { certificateOf } from "./read.js";
import { type Finding, search } from "./search.js";

/** One date of a file. */
export interface FoundTime {
  /** "der" is any other structure. */
  kind: "certificate" | "crl" | "ocsp" | "timestamp" | "cms" | "der";
  /** The RFC's name for it; in "der", the time's type. */
  field: string;
  time: Asn1Time;
}

type Add = (field: string, element: Element | undefined) => void;

/** As in `openssl asn1parse`. */
const DEEPEST = 128;

const SIGNING_TIME = "\x2a\x86\x48\x86\xf7\x0d\x01\x09\x05";
const COUNTERSIGNATURE = "\x2a\x86\x48\x86\xf7\x0d\x01\x09\x06";
const INVALIDITY_DATE = "\x55\x1d\x18";
const ARCHIVE_CUTOFF = "\x2b\x06\x01\x05\x05\x07\x30\x01\x06";

function addExtensions(add: Add, list: Element | undefined): void {
  for (const parts of partsOf(list).map(partsOf)) {
    if (isOid(parts[0], INVALIDITY_DATE)) add("invalidityDate", partsOf(parts.at(-1))[0]);
    if (isOid(parts[0], ARCHIVE_CUTOFF)) add("archiveCutoff", partsOf(parts.at(-1))[0]);
  }
}

/** RFC 5280 5.1. */
function addCrl(add: Add, [crl]: Element[]): void {
  const fields = partsOf(partsOf(crl)[0]);
  const [thisUpdate, ...rest] = fields.slice(fields.findIndex(isTime));
  add("thisUpdate", thisUpdate);
  if (isTime(rest[0])) add("nextUpdate", rest.shift());
  for (const entry of rest[0]?.identifier === DER_SEQUENCE ? partsOf(rest[0]) : []) {
    const [, date, extensions] = partsOf(entry);
    add("revocationDate", date);
    if (extensions !== undefined) addExtensions(add, extensions);
  }
}

/** RFC 6960 4.2.1. */
function addOcsp(add: Add, [response]: Element[]): void {
  const fields = partsOf(partsOf(response)[0]);
  const [, producedAt, entries, extensions] = fields.slice(fields[0]?.identifier === DER_TAG_0 ? 1 : 0);
  add("producedAt", producedAt);
  for (const entry of partsOf(entries)) {
    const [, status, thisUpdate, ...optional] = partsOf(entry);
    if (status?.identifier === DER_TAG_1) add("revocationTime", partsOf(status)[0]);
    add("thisUpdate", thisUpdate);
    for (const part of optional) {
      if (part.identifier === DER_TAG_0) add("nextUpdate", partsOf(part)[0]);
      else addExtensions(add, partsOf(part)[0]);
    }
  }
  if (extensions !== undefined) addExtensions(add, partsOf(extensions)[0]);
}

/** RFC 5652 5.3. */
function addSigners(add: Add, signers: Element[], depth = 0): void {
  if (depth > DEEPEST) throw new CorruptDer();
  const lists = signers
    .flatMap(partsOf)
    .filter(({ identifier }) => identifier === DER_TAG_0 || identifier === DER_TAG_1);
  for (const [type, values] of lists.flatMap(partsOf).map(partsOf)) {
    if (isOid(type, SIGNING_TIME)) for (const value of partsOf(values)) add("signingTime", value);
    if (isOid(type, COUNTERSIGNATURE)) addSigners(add, partsOf(values), depth + 1);
  }
}

/** RFC 3161 2.4.2: a TSTInfo's fifth field, if the element has the shape of one. */
function genTimeOf(element: Element | undefined): Element | undefined {
  const fields = element?.identifier === DER_SEQUENCE ? partsOf(element) : [];
  const shape = [V_ASN1_INTEGER, V_ASN1_OBJECT, DER_SEQUENCE, V_ASN1_INTEGER, V_ASN1_GENERALIZEDTIME];
  return shape.every((identifier, index) => fields[index]?.identifier === identifier) ? fields[4] : undefined;
}

function addAll(add: Add, elements: Element[], depth = 0): void {
  if (depth > DEEPEST) throw new CorruptDer();
  for (const element of elements) {
    if (isTime(element)) add(element.identifier === V_ASN1_UTCTIME ? "UTCTime" : "GeneralizedTime", element);
    else if (element.identifier & V_ASN1_CONSTRUCTED && !isFoundAlone(element))
      addAll(add, partsOf(element), depth + 1);
  }
}

function timesOf(finding: Finding, index: number): FoundTime[] {
  if (finding.kind === KIND_CERTIFICATE) {
    const certificate = certificateOf(finding, index);
    return (["notBefore", "notAfter"] as const).map((field) => ({
      kind: "certificate",
      field,
      time: certificate[field],
    }));
  }
  const times: FoundTime[] = [];
  const adding =
    (kind: FoundTime["kind"]): Add =>
    (field, element) =>
      void times.push({ kind, field, time: toTime(element) });
  try {
    const elements = elementsBetween(finding.der, finding.der + finding.derSize);
    if (finding.kind === KIND_CRL) addCrl(adding("crl"), elements);
    else if (finding.kind === KIND_OCSP) addOcsp(adding("ocsp"), elements);
    else if (finding.kind === KIND_SIGNED_DATA) addSigners(adding("cms"), elements);
    else {
      const genTime = genTimeOf(elements[0]);
      if (genTime !== undefined) adding("timestamp")("genTime", genTime);
      else addAll(adding("der"), elements);
    }
    return times;
  } catch (error) {
    if (!(error instanceof CorruptDer)) throw error;
    if (finding.kind === KIND_OTHER_DER && !mayHoldTime(finding)) return [];
    const message = `Object ${index + 1} is damaged: one of its times is corrupt, or the DER around them is`;
    throw new BioError("BAD_CERTIFICATE", message, { position: index + 1 });
  }
}

/** A key or a token may begin as DER does by chance. That is no damage, unless it hides a date. */
function mayHoldTime({ der, derSize }: Finding): boolean {
  const bytes = view(certificatesModule, der, derSize);
  const isDigit = (byte: number): boolean => byte >= 0x30 && byte <= 0x39;
  return bytes.some(
    (byte, at) => isTimeTag(byte) && at + 6 <= derSize && bytes.subarray(at + 2, at + 6).every(isDigit),
  );
}

/**
 * The dates of every certificate, CRL, OCSP response, timestamp and CMS signature in the input, and
 * the times of any other DER. Verifies nothing.
 */
export function readTimes(input: string | Uint8Array | ArrayBuffer): FoundTime[] {
  const withDer = (1 << KIND_CRL) | (1 << KIND_OCSP) | (1 << KIND_SIGNED_DATA) | (1 << KIND_OTHER_DER);
  const query = { wanted: withDer | (1 << KIND_CERTIFICATE), withDer, convert: timesOf };
  return search(input, query, (lists) => lists.every((times) => times.length === 0)).flat();
}
