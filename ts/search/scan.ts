import { KIND_CERTIFICATE, KIND_CRL } from "../generated/abi.js";
import type { Bytes } from "../runtime/bytes.js";
import { BioError } from "../runtime/error.js";
import { type Certificate, type Crl, toCertificate, toCrl, wantsDer } from "../x509/fields.js";
import type { Entry, Findings, Query } from "./findings.js";
import { offsetOf } from "./layer.js";
import { lineCounter } from "./lines.js";
import { convert } from "./messages.js";
import { openerIn, type SearchOptions } from "./options.js";
import { search } from "./search.js";

const MOST_PROBLEMS = 1000;

/** What `scan` found, and where it stands in the input. */
export type Finding<Found extends Certificate = Certificate> = {
  /** From 1; for a PEM block, its BEGIN line. It is null where the object stands in the input as binary. */
  line: number | null;
  /** In bytes; for a string, of its UTF-8. */
  offset: number;
} & (
  | {
      /** Which of `certificate`, `crl` and `error` it has. */
      kind: "certificate";
      certificate: Found;
    }
  | { kind: "crl"; crl: Crl }
  | {
      kind: "problem";
      /** Describes something that may hide a certificate or a CRL. */
      error: BioError;
    }
);

function tooManyProblems(): BioError {
  const message = "The search stopped after 1,000 problems, which is its limit: there may be more certificates";
  return new BioError("INPUT_TOO_LARGE", message);
}

function kindOf({ piece }: Entry): "certificate" | "crl" {
  const kind = piece.type === "accepted" ? piece.reading.kind : piece.type === "damage" ? piece.kind : undefined;
  return kind === KIND_CRL ? "crl" : "certificate";
}

function listAll(found: Findings, input: Uint8Array, withDer: boolean): Finding[] {
  const lineAt = lineCounter(input);
  const findings: Finding[] = [];
  const counts = { certificate: 0, crl: 0, problem: 0 };
  for (const entry of found.inOrder()) {
    const offset = offsetOf(entry.place.layer, entry.place.start);
    const line = entry.isText ? lineAt(offset) : null;
    const kind = kindOf(entry);
    const position = entry.piece.type === "unopened" ? counts[kind] + 1 : ++counts[kind];
    const outcome = convert(found, entry, position, lineAt, (piece): Finding[] => {
      if (piece.type !== "accepted") return [];
      if (kind === "crl") return [{ kind, line, offset, crl: toCrl(piece, position) }];
      return [{ kind, line, offset, certificate: toCertificate(piece, position, withDer) }];
    });
    if (Array.isArray(outcome)) findings.push(...outcome);
    else if (counts.problem++ < MOST_PROBLEMS) findings.push({ kind: "problem", line, offset, error: outcome });
    else return [...findings, { kind: "problem", line, offset, error: tooManyProblems() }];
  }
  return findings;
}

/**
 * Every certificate, CRL and problem in a document, in order, each with its line. Verifies nothing.
 * A problem may hide an expired certificate, so don't drop the problems.
 *
 * @param input - The content of a file or a document, of 256 MiB at most.
 * @param options - `der: true` adds each certificate's bytes, and `pkcs12` opens encrypted stores.
 * @throws {BioError} INPUT_TOO_LARGE. Whatever else is wrong with the input is returned as a problem.
 * @example
 * ```js
 * import { readFileSync } from "node:fs";
 * import { scan } from "openssl-bio";
 *
 * const pem = readFileSync("certificate.pem", "utf8");
 * const findings = scan(pem + pem.slice(0, 300));
 * console.log(findings.map(({ kind, line }) => `${kind} at ${line}`).join()); // certificate at 1,problem at 18
 * ```
 */
export function scan(
  input: string | Uint8Array | ArrayBuffer,
  options?: SearchOptions & { der?: false | undefined },
): Finding[];
/** Every certificate with its DER, every CRL and every problem in a document, in order. */
export function scan(
  input: string | Uint8Array | ArrayBuffer,
  options: SearchOptions & { der: true },
): Finding<Certificate & { der: Bytes }>[];
/** For `files.map(scan)`, which passes an index in the place of the options. */
export function scan(
  input: string | Uint8Array | ArrayBuffer,
  options?: (SearchOptions & { der?: boolean | undefined }) | number,
): Finding[];
export function scan(input: unknown, options?: unknown): Finding[] {
  const withDer = wantsDer(options);
  const query: Query = {
    kinds: [KIND_CERTIFICATE, KIND_CRL],
    open: openerIn(options),
    mostProblems: MOST_PROBLEMS + 1,
  };
  return search(input, query, (found, bytes) => listAll(found, bytes, withDer));
}
