import { KIND_CERTIFICATE, KIND_CRL } from "../generated/abi.js";
import { checkBytes } from "../runtime/arguments.js";
import { BioError } from "../runtime/error.js";
import { Asn1Time } from "../time/asn1-time.js";
import { Search, type Wanted } from "./search.js";
import { readBytes, searchText } from "./unwrap.js";

/** Names are as `openssl x509 -nameopt RFC2253,-esc_msb` prints them, and the serial number as `-serial` does. */
export interface Certificate {
  subject: string;
  issuer: string;
  serialNumber: string;
  notBefore: Asn1Time;
  notAfter: Asn1Time;
}

export interface Crl {
  issuer: string;
  thisUpdate: Asn1Time;
  nextUpdate: Asn1Time | null;
}

const LARGEST_INPUT = 268_435_456;

function find(input: unknown, wanted: Wanted): string[][] {
  const data =
    typeof input === "string" ? input : checkBytes(input, "input", "a string, a Uint8Array or an ArrayBuffer");
  if (data.length > LARGEST_INPUT) throw new BioError("INPUT_TOO_LARGE", "The input is larger than 256 MiB");
  const search = new Search(wanted);
  if (typeof data === "string") searchText(search, data, 0);
  else readBytes(search, data, 0);
  if (search.found.length === 0) throw search.nothingFound();
  return search.found;
}

function toTime(field: string): Asn1Time {
  return Asn1Time.checked(field.charCodeAt(0), field.slice(1));
}

/** Every certificate in a PEM, DER or PKCS#7 file, in order. Verifies nothing: no signature and no chain. */
export function readCertificates(input: string | Uint8Array | ArrayBuffer): Certificate[] {
  return find(input, KIND_CERTIFICATE).map(
    ([serialNumber = "", issuer = "", notBefore = "", notAfter = "", subject = ""]) => ({
      subject,
      issuer,
      serialNumber,
      notBefore: toTime(notBefore),
      notAfter: toTime(notAfter),
    }),
  );
}

/** Every certificate revocation list in a file, in order. Verifies no signature. */
export function readCrls(input: string | Uint8Array | ArrayBuffer): Crl[] {
  return find(input, KIND_CRL).map(([issuer = "", thisUpdate = "", nextUpdate = ""]) => ({
    issuer,
    thisUpdate: toTime(thisUpdate),
    nextUpdate: nextUpdate === "" ? null : toTime(nextUpdate),
  }));
}
