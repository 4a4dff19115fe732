// The readers. Each keeps one kind from the record of a search, and throws the first problem that could hide one of that kind.
import { KIND_CERTIFICATE, KIND_CRL } from "../generated/abi.js";
import type { Bytes } from "../runtime/bytes.js";
import { type Certificate, type Crl, toCertificate, toCrl, wantsDer } from "../x509/fields.js";
import { mayHide } from "../x509/kinds.js";
import type { Entry } from "./findings.js";
import { lineCounter } from "./lines.js";
import { convert, nothingFound } from "./messages.js";
import { openerIn, type SearchOptions } from "./options.js";
import type { Accepted, Part, Problem } from "./pieces.js";
import { search } from "./search.js";
import type { StoreOpener } from "./stages/containers.js";

type Piece = Entry["piece"];

export interface Reader<Result> {
  noun: "certificate" | "CRL" | "date";
  /** The piece as this reader takes it, or undefined if it neither is nor could hide one of its kind. */
  keep(piece: Piece): Piece | undefined;
  /** Whether a problem that it keeps is sure to be thrown, so that the search may stop. Without this, all are. */
  isSure?(problem: Problem): boolean;
  toResults(piece: Accepted | Part, position: number): Result[];
}

/** Throws the first problem that the reader keeps, or if there is no result. */
export function readAll<Result>(input: unknown, open: StoreOpener | undefined, reader: Reader<Result>): Result[] {
  const { keep } = reader;
  const isEnough = (problem: Problem): boolean => keep(problem) !== undefined && (reader.isSure?.(problem) ?? true);
  return search(input, open, isEnough, (found, bytes) => {
    const lineAt = (offset: number): number => lineCounter(bytes)(offset);
    const results: Result[] = [];
    let position = 0;
    for (const entry of found.inOrder()) {
      const piece = keep(entry.piece);
      const outcome = piece ? convert(found, { ...entry, piece }, ++position, lineAt, reader.toResults) : [];
      if (!Array.isArray(outcome)) throw outcome;
      for (const result of outcome) results.push(result);
    }
    if (results.length === 0) throw nothingFound(reader.noun, found, bytes, input);
    return results;
  });
}

function keepCertificate(piece: Piece): Piece | undefined {
  if (piece.type === "accepted") return piece.reading.kind === KIND_CERTIFICATE ? piece : undefined;
  if (piece.type === "damage") return mayHide(piece.kind, KIND_CERTIFICATE) ? piece : undefined;
  return piece.type === "unopened" ? piece : undefined;
}

function keepCrl(piece: Piece): Piece | undefined {
  if (piece.type === "accepted") return piece.reading.kind === KIND_CRL ? piece : undefined;
  // The message is of a CRL, even where the object may be a certificate.
  if (piece.type === "damage") return mayHide(piece.kind, KIND_CRL) ? { ...piece, kind: KIND_CRL } : undefined;
  // To open a store would give its certificates only.
  return piece.type === "unopened" && piece.obstacle !== "locked" ? piece : undefined;
}

/**
 * Every certificate that a document holds, in order, or an exception. Verifies no signature and no chain.
 * It searches, so its first result is never an identity: for that, use `parseCertificate`.
 *
 * @param input - The content of a file or a document, of 256 MiB at most.
 * @param options - `der: true` adds each certificate's bytes, and `pkcs12` opens encrypted stores.
 * @throws {BioError} BAD_CERTIFICATE if one is damaged; NO_CERTIFICATE if there is none, or if an archive, encrypted mail or a locked store may hide one.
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
  input: string | Uint8Array | ArrayBufferLike,
  options?: SearchOptions & { der?: false | undefined },
): Certificate[];
/** Every certificate that a document holds, with its DER, in order; or an exception. */
export function readCertificates(
  input: string | Uint8Array | ArrayBufferLike,
  options: SearchOptions & { der: true },
): (Certificate & { der: Bytes })[];
/** For `files.map(readCertificates)`, which passes an index in the place of the options. */
export function readCertificates(
  input: string | Uint8Array | ArrayBufferLike,
  options?: (SearchOptions & { der?: boolean | undefined }) | number,
): Certificate[];
export function readCertificates(input: unknown, options?: unknown): Certificate[] {
  const withDer = wantsDer(options);
  return readAll(input, openerIn(options), {
    noun: "certificate",
    keep: keepCertificate,
    toResults: (piece, position) => [toCertificate(piece as Accepted, position, withDer)],
  });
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
export function readCrls(input: string | Uint8Array | ArrayBufferLike): Crl[] {
  return readAll(input, undefined, {
    noun: "CRL",
    keep: keepCrl,
    toResults: (piece, position) => [toCrl(piece as Accepted, position)],
  });
}
