// The groups of kinds that wasm/x509/kinds.h describes.
import {
  KIND_CERTIFICATE,
  KIND_CERTIFICATE_OR_CRL,
  KIND_CRL,
  KIND_OCSP,
  KIND_PKCS12,
  KIND_REQUEST,
  KIND_SIGNED_DATA,
  KIND_TBS_CERTIFICATE,
  type Kind,
} from "../generated/abi.js";

export function isContainer(kind: Kind): boolean {
  return kind === KIND_SIGNED_DATA || kind === KIND_OCSP || kind === KIND_PKCS12;
}

/** Whether the kind is a certificate, a CRL or a container of them. One that can't be read must be reported. */
export function mayHoldDates(kind: Kind): boolean {
  return kind === KIND_CERTIFICATE || kind === KIND_CRL || kind === KIND_CERTIFICATE_OR_CRL || isContainer(kind);
}

/** Whether the kind has a certificate's names and key but is none, and so counts only when it is whole and sound. */
export function isUnissued(kind: Kind): boolean {
  return kind === KIND_TBS_CERTIFICATE || kind === KIND_REQUEST;
}

/** Whether damage to an object of that kind may hide a certificate, or a CRL. */
export function mayHide(kind: Kind, hidden: typeof KIND_CERTIFICATE | typeof KIND_CRL): boolean {
  if (hidden === KIND_CERTIFICATE) return kind !== KIND_CRL;
  return kind === KIND_CRL || kind === KIND_CERTIFICATE_OR_CRL || kind === KIND_SIGNED_DATA;
}
