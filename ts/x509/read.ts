import { FLAW_END, FLAW_START, type Flaw, KIND_CERTIFICATE, KIND_CRL, type Kind } from "../generated/abi.js";
import { checkFlag } from "../runtime/arguments.js";
import type { Bytes } from "../runtime/bytes.js";
import { copyOut } from "../runtime/heap.js";
import { Asn1Time } from "../time/asn1-time.js";
import { damaged } from "./errors.js";
import { certificatesModule } from "./module.js";
import { type Finding, search } from "./search.js";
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

/** Hands out a finding's fields in turn. `split` is a call into the engine, which costs more. */
class Fields {
  readonly #text: string;
  readonly #kind: Kind;
  readonly #index: number;
  #start = 0;

  constructor({ text, kind }: Finding, index: number) {
    this.#text = text;
    this.#kind = kind;
    this.#index = index;
  }

  next(): string {
    const start = this.#start;
    this.#start = this.#text.indexOf("\0", start) + 1;
    return this.#text.slice(start, this.#start - 1);
  }

  nextTime(flaw: Flaw): Asn1Time | null {
    const field = this.next();
    if (field === "") return null;
    const time = Asn1Time.tagged(field.charCodeAt(0), field.slice(1));
    if (time === null) throw damaged(0, this.#kind, flaw, this.#index + 1);
    return time;
  }

  rest(): string {
    return this.#text.slice(this.#start);
  }
}

export function toCertificate(finding: Finding, index: number): Certificate {
  const fields = new Fields(finding, index);
  const serialNumber = fields.next();
  const issuer = fields.next();
  const notBefore = fields.nextTime(FLAW_START) as Asn1Time;
  const notAfter = fields.nextTime(FLAW_END) as Asn1Time;
  const subject = fields.next();
  const altNames: string[] = [];
  for (let name = fields.next(); name !== ""; name = fields.next()) altNames.push(name);
  const rest = fields.rest();
  const commonName = rest === "" ? null : rest.slice(1);
  const certificate: Certificate = { subject, issuer, serialNumber, notBefore, notAfter, commonName, altNames };
  if (finding.derSize > 0) certificate.der = copyOut(certificatesModule, finding.der, finding.derSize);
  return certificate;
}

function toCrl(finding: Finding, index: number): Crl {
  const fields = new Fields(finding, index);
  return {
    issuer: fields.next(),
    thisUpdate: fields.nextTime(FLAW_START) as Asn1Time,
    nextUpdate: fields.nextTime(FLAW_END),
  };
}

/** `files.map(readCertificates)` passes an index, and other callers other things, in the place of the options. */
function wantsDer(options: unknown): boolean {
  return typeof options === "object" && checkFlag((options as { der?: unknown } | null)?.der, "der");
}

/** Every certificate in the input, in order, or an exception. Verifies nothing: no signature and no chain. */
export function readCertificates(
  input: string | Uint8Array | ArrayBuffer,
  options: { der: true },
): (Certificate & { der: Bytes })[];
export function readCertificates(
  input: string | Uint8Array | ArrayBuffer,
  options?: { der?: boolean | undefined } | number,
): Certificate[];
export function readCertificates(input: unknown, options?: unknown): Certificate[] {
  const wanted = 1 << KIND_CERTIFICATE;
  return search(input, { wanted, withDer: wantsDer(options) ? wanted : 0, convert: toCertificate });
}

/** Every certificate revocation list in the input, in order, or an exception. Verifies no signature. */
export function readCrls(input: string | Uint8Array | ArrayBuffer): Crl[] {
  return search(input, { wanted: 1 << KIND_CRL, withDer: 0, convert: toCrl });
}
