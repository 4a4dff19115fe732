import { KIND_CERTIFICATE, KIND_CRL } from "../generated/abi.js";
import { checkFlag, optionIn } from "../runtime/arguments.js";
import type { Bytes } from "../runtime/bytes.js";
import { BioError } from "../runtime/error.js";
import { type Certificate, type Crl, toCertificate, toCrl, wantsDer } from "../x509/fields.js";
import { type Entry, type Findings, offsetOfEntry } from "./findings.js";
import { lineCounter } from "./lines.js";
import { convert } from "./messages.js";
import { openerIn, type SearchOptions } from "./options.js";
import type { Accepted, Part } from "./pieces.js";
import { search } from "./search.js";
import { type FoundTime, statusesOf, timesOf, timesOfCertificate } from "./times.js";

const MOST_PROBLEMS = 1000;

/** What `scan` found, and where it stands in the input. */
export type Finding<Found extends Certificate = Certificate> = {
  /** From 1; for a PEM block, its BEGIN line. It is null where the object stands in the input as binary. */
  line: number | null;
  /** In bytes; for a string, of its UTF-8. */
  offset: number;
  /** Only with `{ bytes: true }`, and not for a problem: the object as it was found, once decoded. */
  bytes?: Bytes;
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

/** What `scan` found with `{ times: true }`. An OCSP response, a timestamp, a signature or other DER with dates is "other". */
export type FindingWithTimes<Found extends Certificate = Certificate> =
  | Extract<Finding, { kind: "problem" }>
  | ((
      | Exclude<Finding<Found>, { kind: "problem" }>
      | (Pick<Finding, "line" | "offset" | "bytes"> & {
          kind: "other";
          /** Only for an OCSP response: what it says of each certificate. */
          statuses?: ("good" | "revoked" | "unknown")[];
        })
    ) & {
      /** The rows that `readTimes` gives for it. */
      times: FoundTime[];
    });

type ScanOptions = SearchOptions & { bytes?: boolean | undefined };

interface Wanted {
  der: boolean;
  bytes: boolean;
  times: boolean;
}

function tooManyProblems(): BioError {
  const message = "The search stopped after 1,000 problems, which is its limit: there may be more certificates";
  return new BioError("INPUT_TOO_LARGE", message);
}

/** Which kind's count it adds to. What may be either counts as a certificate. */
function kindOf({ piece }: Entry): "certificate" | "crl" | "other" {
  if (piece.type === "unopened") return "certificate";
  if (piece.type === "damage") return piece.kind === KIND_CRL ? "crl" : "certificate";
  const kind = piece.type === "accepted" ? piece.reading.kind : undefined;
  return kind === KIND_CERTIFICATE ? "certificate" : kind === KIND_CRL ? "crl" : "other";
}

/** A finding's own fields, or none for other DER that has no date. `index` counts all kinds, as `readTimes` does. */
function fieldsOf(piece: Accepted | Part, kind: string, position: number, index: number, wanted: Wanted): object[] {
  const bytes = wanted.bytes && { bytes: piece.bytes.slice() };
  if (kind === "certificate") {
    const certificate = toCertificate(piece as Accepted, position, wanted.der);
    return [{ certificate, ...bytes, ...(wanted.times && { times: timesOfCertificate(certificate) }) }];
  }
  const crl = kind === "crl" && { crl: toCrl(piece as Accepted, position) };
  const times = wanted.times ? timesOf(piece, index + 1) : [];
  if (!crl && times.length === 0) return [];
  const statuses = times[0]?.kind === "ocsp" && { statuses: statusesOf(piece.bytes) };
  return [{ ...crl, ...statuses, ...bytes, ...(wanted.times && { times }) }];
}

function listAll(found: Findings, input: Uint8Array, wanted: Wanted): object[] {
  const lineAt = lineCounter(input);
  const findings: object[] = [];
  const counts = { certificate: 0, crl: 0, other: 0, problem: 0 };
  for (const [index, entry] of found.inOrder().entries()) {
    const kind = kindOf(entry);
    if (kind === "other" && !wanted.times) continue;
    const offset = offsetOfEntry(entry);
    const line = entry.isText ? lineAt(offset) : null;
    const position = entry.piece.type === "unopened" ? counts[kind] + 1 : ++counts[kind];
    const outcome = convert(found, entry, position, lineAt, (piece) => fieldsOf(piece, kind, position, index, wanted));
    if (Array.isArray(outcome)) findings.push(...outcome.map((fields) => ({ kind, line, offset, ...fields })));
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
 * @param options - `der: true` adds each certificate's DER, `bytes: true` each object's bytes, `times: true` adds every date, and `pkcs12` opens encrypted stores.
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
  input: string | Uint8Array | ArrayBufferLike,
  options?: ScanOptions & { der?: false | undefined; times?: false | undefined },
): Finding[];
/** Every certificate with its DER, every CRL and every problem in a document, in order. */
export function scan(
  input: string | Uint8Array | ArrayBufferLike,
  options: ScanOptions & { der: true; times?: false | undefined },
): Finding<Certificate & { der: Bytes }>[];
/** Every certificate with its DER, every other object that has dates and every problem, in order. Each object has its dates. */
export function scan(
  input: string | Uint8Array | ArrayBufferLike,
  options: ScanOptions & { der: true; times: true },
): FindingWithTimes<Certificate & { der: Bytes }>[];
/** Every object that has dates and every problem in a document, in order. Each object has its dates. */
export function scan(
  input: string | Uint8Array | ArrayBufferLike,
  options: ScanOptions & { der?: boolean | undefined; times: true },
): FindingWithTimes[];
/** For an option `times` that is not known until the program runs. */
export function scan(
  input: string | Uint8Array | ArrayBufferLike,
  options: ScanOptions & { der?: boolean | undefined; times: boolean },
): (Finding | FindingWithTimes)[];
/** For `files.map(scan)`, which passes an index in the place of the options. */
export function scan(
  input: string | Uint8Array | ArrayBufferLike,
  options?: (ScanOptions & { der?: boolean | undefined }) | number,
): Finding[];
export function scan(input: unknown, options?: unknown): object[] {
  const flag = (name: string): boolean => checkFlag(optionIn(options, name), name);
  const wanted = { der: wantsDer(options), bytes: flag("bytes"), times: flag("times") };
  let problems = 0;
  const isEnough = (): boolean => ++problems > MOST_PROBLEMS;
  return search(input, openerIn(options), isEnough, (found, bytes) => listAll(found, bytes, wanted));
}
