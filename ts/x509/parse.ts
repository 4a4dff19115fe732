import { KIND_CERTIFICATE } from "../generated/abi.js";
import type { Bytes } from "../runtime/bytes.js";
import { inRoom } from "../runtime/memory/room.js";
import { giveBackMemory } from "../runtime/module/module.js";
import { damaged } from "./errors.js";
import { loadExact } from "./exact.js";
import { type Certificate, INVALID_NAMES, toCertificate, wantsDer } from "./fields.js";
import { certificatesModule } from "./module.js";

/**
 * The certificate that `openssl x509` loads from the same PEM or DER, or an exception. It never searches, and verifies nothing.
 *
 * @param input - PEM, DER, or the value of a proxy's header. It may have 1 MiB at most.
 * @param options - `der: true` adds the certificate's bytes.
 * @throws {BioError} BAD_CERTIFICATE if it is damaged; NO_CERTIFICATE if the input is something else, or several values.
 * @example
 * ```js
 * import { readFileSync } from "node:fs";
 * import { parseCertificate } from "openssl-bio";
 *
 * console.log(parseCertificate(readFileSync("certificate.pem")).commonName); // www.example.com
 * ```
 */
export function parseCertificate(
  input: string | Uint8Array | ArrayBufferLike,
  options?: { der?: false | undefined },
): Certificate;
/** The certificate that `openssl x509` loads from the same PEM or DER, with its DER; or an exception. */
export function parseCertificate(
  input: string | Uint8Array | ArrayBufferLike,
  options: { der: true },
): Certificate & { der: Bytes };
/** For `files.map(parseCertificate)`, which passes an index in the place of the options. */
export function parseCertificate(
  input: string | Uint8Array | ArrayBufferLike,
  options?: { der?: boolean | undefined } | number,
): Certificate;
export function parseCertificate(input: unknown, options?: unknown): Certificate {
  const withDer = wantsDer(options);
  try {
    const certificate = inRoom(() => toCertificate(loadExact(certificatesModule, input), 1, withDer));
    if (certificate.altNames[0] !== INVALID_NAMES) return certificate;
    throw damaged(KIND_CERTIFICATE, "its subjectAltName extension is corrupt, holds a NUL or appears twice", 1);
  } finally {
    giveBackMemory(certificatesModule);
  }
}
