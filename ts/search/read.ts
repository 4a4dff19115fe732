import { KIND_CERTIFICATE, KIND_CRL } from "../generated/abi.js";
import type { Bytes } from "../runtime/bytes.js";
import { type Certificate, type Crl, toCertificate, toCrl, wantsDer } from "../x509/fields.js";
import { hooksIn, type SearchOptions } from "./options.js";
import { search } from "./search.js";
import type { Query } from "./tally.js";

/** Every certificate that a document holds, with its DER, in order; or an exception. Verifies nothing. */
export function readCertificates(
  input: string | Uint8Array | ArrayBuffer,
  options: SearchOptions & { der: true },
): (Certificate & { der: Bytes })[];
/**
 * Every certificate that a document holds, in order, or an exception. Verifies nothing: no signature and no chain.
 * It searches, so its first result is never an identity: for that, use `parseCertificate`.
 */
export function readCertificates(
  input: string | Uint8Array | ArrayBuffer,
  options?: (SearchOptions & { der?: boolean | undefined }) | number,
): Certificate[];
export function readCertificates(input: unknown, options?: unknown): Certificate[] {
  const withDer = wantsDer(options);
  const { open, onArchive } = hooksIn(options);
  const query: Query = { noun: "certificate", kinds: [KIND_CERTIFICATE], wantsParts: false, open, onArchive };
  return search(input, query, (found, position) =>
    found.type === "accepted" ? [toCertificate(found, position, withDer)] : [],
  );
}

/** Every certificate revocation list in the input, in order, or an exception. Verifies no signature. */
export function readCrls(input: string | Uint8Array | ArrayBuffer): Crl[] {
  const query: Query = { noun: "CRL", kinds: [KIND_CRL], wantsParts: false, open: () => [], onArchive: undefined };
  return search(input, query, (found, position) => (found.type === "accepted" ? [toCrl(found, position)] : []));
}
