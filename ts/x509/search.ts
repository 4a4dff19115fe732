import { type KIND_CERTIFICATE, KIND_CRL, KIND_UNKNOWN } from "../generated/abi.js";
import { BioError } from "../runtime/error.js";

export const HTML = 7;
export const ENCODED_PEM = 8;
export const EMPTY = 9;

export type Wanted = typeof KIND_CERTIFICATE | typeof KIND_CRL;

// No message quotes the input, which may be a secret.
const ADVICE = [
  "it is neither PEM, DER nor base64 of either",
  "it is a certificate: use readCertificates",
  "it is a certificate revocation list (CRL): use readCrls",
  "it is a PKCS#7 file that holds none",
  "it is a certificate signing request (CSR), which has no dates: use the certificate that was issued for it",
  "it is a private or public key: use the certificate file (often .crt or .pem) that goes with it",
  "it is a PKCS#12 (.p12, .pfx) file: extract the certificates with `openssl pkcs12 -nokeys -in FILE`",
  "it is an HTML page, probably an error or login page: check the address that it came from",
  "it has base64-encoded PEM among other text: pass that value alone (from a Kubernetes secret, tls.crt)",
  "it is empty",
];

/** One pass over an input: what has been found, and what else was seen on the way. */
export class Search {
  readonly wanted: Wanted;
  /** For each object, the fields that x509_read printed. */
  readonly found: string[][] = [];
  #seen = KIND_UNKNOWN;

  constructor(wanted: Wanted) {
    this.wanted = wanted;
  }

  saw(kind: number): void {
    if (kind !== KIND_UNKNOWN && (this.#seen === KIND_UNKNOWN || kind < this.#seen)) this.#seen = kind;
  }

  /** The error for the object being read. */
  bad(cause: string): BioError {
    const position = this.found.length + 1;
    return new BioError(
      "BAD_CERTIFICATE",
      `${this.wanted === KIND_CRL ? "CRL" : "Certificate"} ${position} is damaged: ${cause}`,
      { position },
    );
  }

  nothingFound(): BioError {
    return new BioError(
      "NO_CERTIFICATE",
      `No ${this.wanted === KIND_CRL ? "CRL" : "certificate"} in the input: ${ADVICE[this.#seen]}`,
    );
  }
}
