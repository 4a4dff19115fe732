// The verdict on a file, which `dates` and `times` share: what is listed, what is an error, and what is only counted in a notice.
import type { Buffer } from "node:buffer";
import { BioError, type Finding, type FindingWithTimes } from "../../certificates.js";
import { namesOfCertificate, notValidYet } from "../certificate.js";
import type { SearchSettings } from "../options.js";
import { isAllDer, isAllKnown, isAppleDouble, lineOfStrayText } from "./known.js";

export interface Problem {
  error: { code: string; message: string };
  line?: number | null;
  offset?: number;
}

export type AnyFinding = Finding | FindingWithTimes;
export type Sound<Found> = Exclude<Found, { kind: "problem" }>;

/** What a command made of one file. */
export interface Contents<Found> {
  file: string;
  bytes: Buffer;
  findings: Found[];
  /** Says what the file is, if it has no findings. */
  explainAbsence(): BioError;
}

export type Notice = "archive" | "placeholder" | "stray text";

export interface Verdict<Found> {
  /** Whether it has anything with dates, even if that is ignored. */
  hasDates: boolean;
  listed: Sound<Found>[];
  errors: Problem[];
  notices: Set<Notice>;
}

/** Why a file is read: the user named it, its name is that of a certificate file, or it merely lies in a folder. */
export type Interest = "named" | "certificate file" | "any file";

const ENDINGS = [
  "crt cer cert pem der x509 cacert ca-bundle ca_bundle cabundle ca-chain",
  "crl arl ocsp p7b p7c pkcs7",
  "p12 pfx pkcs12 jks jceks bks bcfks ubr keystore truststore",
].flatMap((group) => group.split(" "));

function endingOf(file: string): string {
  return file.includes(".") ? file.slice(file.lastIndexOf(".") + 1).toLowerCase() : "";
}

export function interestIn(member: string): Interest {
  return ENDINGS.includes(endingOf(member)) ? "certificate file" : "any file";
}

function noticeFor({ reason, position }: BioError, interest: Interest, hasDates: boolean): Notice | undefined {
  if (reason === "placeholder") return interest === "any file" ? reason : undefined;
  // An archive with a position was read in part, so the file's list would look whole and not be.
  const isPassedOver = reason === "archive" && position === undefined;
  return isPassedOver && (hasDates || interest === "any file") ? reason : undefined;
}

/** In a folder, key.pem is as it should be, but an empty site.pem is a renewal that failed. */
function errorOfAbsence(contents: Contents<AnyFinding>, interest: Interest): BioError | undefined {
  const { file, bytes, findings } = contents;
  if (interest === "any file" || findings.some(({ kind }) => kind !== "other")) return undefined;
  // A .der file may be a key or parameters of any kind, and ._site.crt is no site.crt.
  const isOtherThing = isAppleDouble(bytes) || (endingOf(file) === "der" && isAllDer(bytes));
  if (interest === "certificate file" && isOtherThing) return undefined;
  const error = findings.length === 0 ? contents.explainAbsence() : undefined;
  if (interest === "named" || (error !== undefined && error.reason !== "something else")) return error;
  const message = "it gives no certificate, and holds other text beside a key or the like: a renewal may have failed";
  return isAllKnown(bytes) ? undefined : new BioError("NO_CERTIFICATE", message);
}

/** `cat leaf.pem intermediate.pem` gives a sound certificate and then an error page, if the second download has failed. */
function strayTextIn({ file, bytes, findings }: Contents<AnyFinding>): Problem | undefined {
  if (interestIn(file) !== "certificate file") return undefined;
  const lines = findings.map(({ line }) => line ?? Number.POSITIVE_INFINITY);
  const lastObject = lines.reduce((last, line) => Math.max(last, line), 0);
  const line = lineOfStrayText(bytes, lastObject);
  const message = "it holds other text beside its PEM blocks, such as an error page: a download may have failed";
  return line === undefined ? undefined : { error: new BioError("NO_CERTIFICATE", message), line };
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
    if (certificate && namesOfCertificate(certificate).some((name) => isIgnored(name, certificate.serialNumber)))
      continue;
    verdict.listed.push(found as Sound<Found>);
    const message = strict && certificate && notValidYet(certificate, format);
    if (message) verdict.errors.push({ error: { code: "NOT_YET_VALID", message }, line, offset });
  }
  const error = errorOfAbsence(contents, interest);
  if (error !== undefined) verdict.errors.push({ error });
  const stray = hasDates && verdict.errors.length === 0 ? strayTextIn(contents) : undefined;
  if (stray !== undefined && strict) verdict.errors.push(stray);
  else if (stray !== undefined) verdict.notices.add("stray text");
  return verdict;
}
