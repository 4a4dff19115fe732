import { KIND_CERTIFICATE, KIND_CRL, type Kind } from "../generated/abi.js";
import type { Bytes } from "../runtime/bytes.js";
import { copyOut } from "../runtime/heap.js";
import { Asn1Time } from "../time/asn1-time.js";
import { damaged } from "./errors.js";
import { type Certificate, type Crl, type ToTime, toCertificate, toCrl, wantsDer } from "./fields.js";
import { certificatesModule } from "./module.js";
import { type Finding, search } from "./search.js";

function timeOf(kind: Kind, index: number): ToTime {
  return (tag, text, flaw) => {
    const time = Asn1Time.tagged(tag, text);
    if (time === null) throw damaged(0, kind, flaw, index + 1);
    return time;
  };
}

export function certificateOf({ text, der, derSize }: Finding, index: number): Certificate {
  const certificate = toCertificate(text, timeOf(KIND_CERTIFICATE, index));
  if (derSize > 0) certificate.der = copyOut(certificatesModule, der, derSize);
  return certificate;
}

function crlOf({ text }: Finding, index: number): Crl {
  return toCrl(text, timeOf(KIND_CRL, index));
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
  return search(input, { wanted, withDer: wantsDer(options) ? wanted : 0, convert: certificateOf });
}

/** Every certificate revocation list in the input, in order, or an exception. Verifies no signature. */
export function readCrls(input: string | Uint8Array | ArrayBuffer): Crl[] {
  return search(input, { wanted: 1 << KIND_CRL, withDer: 0, convert: crlOf });
}
