// The verdict on a file, which `dates` and `times` share: what is listed, what is an error, and what is only counted in a notice.
import type { Buffer } from "node:buffer";
import { BioError, type Finding, type FindingWithTimes } from "../../certificates.js";
import { nameOfCertificate, notValidYet } from "../certificate.js";
import type { SearchSettings } from "../options.js";
import { isAllKnown } from "./known.js";

export interface Problem {
  error: { code: string; message: string };
  line?: number | null;
  offset?: number;
}

export type AnyFinding = Finding | FindingWithTimes;
export type Sound<Found> = Exclude<Found, { kind: "problem" }>;

/** What a command made of one file. */
export interface Contents<Found> {
  bytes: Buffer;
  findings: Found[];
  /** Says what the file is, if it has no findings. */
  explainAbsence(): BioError;
}

export type Notice = "archive" | "placeholder";

export interface Verdict<Found> {
  /** Whether it has anything with dates, even if that is ignored. */
  hasDates: boolean;
  listed: Sound<Found>[];
  errors: Problem[];
  notices: Set<Notice>;
}

/** Why a file is read: the user named it, its name is that of a certificate file, or it merely lies in a folder. */
export type Interest = "named" | "certificate file" | "any file";

const CERTIFICATE_FILE = /\.(crt|cer|cert|pem|p12|pfx|jks|bcfks|ubr|keystore|truststore)$/i;

export function interestIn(member: string): Interest {
  return CERTIFICATE_FILE.test(member) ? "certificate file" : "any file";
}

function noticeFor({ reason, position }: BioError, interest: Interest, hasDates: boolean): Notice | undefined {
  if (reason === "placeholder") return interest === "any file" ? reason : undefined;
  // An archive with a position was read in part, so the file's list would look whole and not be.
  const isPassedOver = reason === "archive" && position === undefined;
  return isPassedOver && (hasDates || interest === "any file") ? reason : undefined;
}

/** In a folder, key.pem is as it should be, but an empty site.pem is a renewal that failed. */
function errorOfAbsence(contents: Contents<AnyFinding>, interest: Interest): BioError | undefined {
  const { bytes, findings } = contents;
  if (interest === "any file" || findings.some(({ kind }) => kind !== "other")) return undefined;
  const error = findings.length === 0 ? contents.explainAbsence() : undefined;
  if (interest === "named" || (error !== undefined && error.reason !== "something else")) return error;
  const message = "it gives no certificate, and holds other text beside a key or the like: a renewal may have failed";
  return isAllKnown(bytes) ? undefined : new BioError("NO_CERTIFICATE", message);
}

export function judge<Found extends AnyFinding>(
  contents: Contents<Found>,
  interest: Interest,
  { strict, isIgnored, format }: SearchSettings,
): Verdict<Found> {
  const hasDates = contents.findings.some(({ kind }) => kind !== "problem");
  const verdict: Verdict<Found> = { hasDates, listed: [], errors: [], notices: new Set() };
  for (const found of contents.findings) {
    const finding: AnyFinding = found;
    const { line, offset } = finding;
    if (finding.kind === "problem") {
      const notice = strict ? undefined : noticeFor(finding.error, interest, hasDates);
      if (notice === undefined) verdict.errors.push({ error: finding.error, line, offset });
      else verdict.notices.add(notice);
      continue;
    }
    const certificate = finding.kind === "certificate" ? finding.certificate : undefined;
    if (certificate && isIgnored(nameOfCertificate(certificate), certificate.serialNumber)) continue;
    verdict.listed.push(found as Sound<Found>);
    const message = strict && certificate && notValidYet(certificate, format);
    if (message) verdict.errors.push({ error: { code: "NOT_YET_VALID", message }, line, offset });
  }
  const error = errorOfAbsence(contents, interest);
  if (error !== undefined) verdict.errors.push({ error });
  return verdict;
}
