import { KIND_CERTIFICATE, KIND_CRL } from "../generated/abi.js";
import type { Bytes } from "../runtime/bytes.js";
import { type Certificate, type Crl, toCertificate, toCrl, wantsDer } from "../x509/fields.js";
import type { Query } from "./findings.js";
import { lineCounter } from "./lines.js";
import { convert, nothingFound } from "./messages.js";
import { openerIn, type SearchOptions } from "./options.js";
import type { Accepted, Part } from "./pieces.js";
import { search } from "./search.js";

/** What `toResults` makes of each object that the query asks for. Throws the first problem, or if there is no result. */
export function readAll<Result>(
  input: unknown,
  noun: "certificate" | "CRL" | "date",
  query: Query,
  toResults: (piece: Accepted | Part, position: number) => Result[],
): Result[] {
  return search(input, query, (found, bytes) => {
    const lineAt = (offset: number): number => lineCounter(bytes)(offset);
    const results: Result[] = [];
    let position = 0;
    for (const entry of found.inOrder()) {
      const outcome = convert(found, entry, ++position, lineAt, toResults);
      if (!Array.isArray(outcome)) throw outcome;
      for (const result of outcome) results.push(result);
    }
    if (results.length === 0) throw nothingFound(noun, found, bytes, input);
    return results;
  });
}

/**
 * Every certificate that a document holds, in order, or an exception. Verifies no signature and no chain.
 * It searches, so its first result is never an identity: for that, use `parseCertificate`.
 *
 * @param input - The content of a file or a document, of 256 MiB at most.
 * @param options - `der: true` adds each certificate's bytes, and `pkcs12` opens encrypted stores.
 * @throws {BioError} BAD_CERTIFICATE if one is damaged; NO_CERTIFICATE if there is none, or if an archive or a locked store may hide one.
 * @example
 * ```js
 * import { readFileSync } from "node:fs";
 * import { readCertificates } from "openssl-bio";
 *
 * const [{ notAfter }] = readCertificates(readFileSync("certificate.pem"));
 * console.log(String(notAfter)); // Feb  3 00:55:52 2028 GMT
 * ```
 */
export function readCertificates(
  input: string | Uint8Array | ArrayBuffer,
  options?: SearchOptions & { der?: false | undefined },
): Certificate[];
/** Every certificate that a document holds, with its DER, in order; or an exception. */
export function readCertificates(
  input: string | Uint8Array | ArrayBuffer,
  options: SearchOptions & { der: true },
): (Certificate & { der: Bytes })[];
/** For `files.map(readCertificates)`, which passes an index in the place of the options. */
export function readCertificates(
  input: string | Uint8Array | ArrayBuffer,
  options?: (SearchOptions & { der?: boolean | undefined }) | number,
): Certificate[];
export function readCertificates(input: unknown, options?: unknown): Certificate[] {
  const withDer = wantsDer(options);
  const query: Query = { kinds: [KIND_CERTIFICATE], open: openerIn(options), mostProblems: 1 };
  return readAll(input, "certificate", query, (piece, position) =>
    piece.type === "accepted" ? [toCertificate(piece, position, withDer)] : [],
  );
}

/**
 * Every certificate revocation list in a document, in order, or an exception. Verifies no signature.
 *
 * @param input - The content of a file or a document, of 256 MiB at most.
 * @throws {BioError} BAD_CERTIFICATE if one is damaged; NO_CERTIFICATE if there is none.
 * @example
 * ```js
 * import { readFileSync } from "node:fs";
 * import { readCrls } from "openssl-bio";
 *
 * const [{ nextUpdate }] = readCrls(readFileSync("list.crl"));
 * console.log(String(nextUpdate)); // Jan  1 00:00:00 2027 GMT
 * ```
 */
export function readCrls(input: string | Uint8Array | ArrayBuffer): Crl[] {
  const query: Query = { kinds: [KIND_CRL], open: () => [], mostProblems: 1 };
  return readAll(input, "CRL", query, (piece, position) => (piece.type === "accepted" ? [toCrl(piece, position)] : []));
}
