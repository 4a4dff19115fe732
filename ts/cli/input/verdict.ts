// The verdict on a file, which `dates` and `times` share: what is listed, what is an error, and what is only counted in a notice.
import { Buffer } from "node:buffer";
import { BioError, type Finding, type FindingWithTimes } from "../../certificates.js";
import { namesOfCertificate, notValidYet } from "../certificate.js";
import { isChecking } from "../expiry.js";
import type { SearchSettings } from "../options.js";
import { findStrayLine, textOf } from "./known.js";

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

export type Notice = "archive" | "encrypted mail" | "placeholder" | "stray text";

export interface Verdict<Found> {
  /** Whether it has anything with dates, even if that is ignored. */
  hasDates: boolean;
  listed: Sound<Found>[];
  errors: Problem[];
  notices: Set<Notice>;
}

/** Why a file is read: the user named it, its name is that of a certificate file, or it merely lies in a folder. */
export type Interest = "named" | "certificate file" | "any file";

const PLAIN_ENDINGS =
  "crt cer cert pem der x509 cacert ca-bundle ca_bundle cabundle ca-chain crl arl ocsp p7b p7c pkcs7";
const STORE_ENDINGS = "p12 pfx pkcs12 jks jceks bks bcfks ubr keystore truststore";

/** What macOS leaves beside a file as ._site.crt, on a disk or in an archive that can't hold its attributes. */
const isAppleDouble = (bytes: Buffer): boolean => bytes.toString("hex", 0, 4) === "00051607";
const isJavaKeystore = (bytes: Buffer): boolean => /^(feedfeed|cececece)/.test(bytes.toString("hex", 0, 4));

/** site.pem.gz counts as site.pem. */
function hasEnding(file: string, endings: string): boolean {
  const [, ending = ""] = /\.([^.]*)$/.exec(file.toLowerCase().replace(/\.gz$/, "")) ?? [];
  return endings.split(" ").includes(ending);
}

export function interestIn(member: string): Interest {
  return hasEnding(member, `${PLAIN_ENDINGS} ${STORE_ENDINGS}`) ? "certificate file" : "any file";
}

function noticeFor(
  error: BioError,
  interest: Interest,
  hasDates: boolean,
  settings: SearchSettings,
): Notice | undefined {
  const { reason, position } = error;
  if (reason === "placeholder") return interest === "any file" && !settings.strict ? reason : undefined;
  // An archive with a position was read in part, so the file's list would look whole and not be.
  const isPassedOver = (reason === "archive" || reason === "encrypted mail") && position === undefined;
  return isPassedOver && !isChecking(settings) && (hasDates || interest === "any file") ? reason : undefined;
}

/** In a folder, key.pem is as it should be, but an empty site.pem is a renewal that failed. */
function errorOfAbsence(contents: Contents<AnyFinding>, interest: Interest): BioError | undefined {
  const { file, bytes, findings } = contents;
  if (interest === "any file" || findings.some(({ kind }) => kind !== "other")) return undefined;
  const explain = (): BioError | undefined => (findings.length === 0 ? contents.explainAbsence() : undefined);
  if (interest === "named") return explain();
  const text = textOf(bytes);
  // A .der file may be a key or parameters of any kind.
  const isOtherDer = hasEnding(file, "der") && text.length < bytes.length && text.trim() === "";
  if (isAppleDouble(bytes) || isOtherDer) return undefined;
  const error = explain();
  if (error !== undefined && error.reason !== "something else") return error;
  // Beside a key, OpenSSL's text about a certificate shows that the certificate is missing.
  const lacksCertificate = /^(Certificate:|subject=)/m.test(text.slice(text.lastIndexOf("-----END ") + 1));
  const isSound = isJavaKeystore(bytes) || (findStrayLine(text) === undefined && !lacksCertificate);
  const message = "it gives no certificate, and holds other text beside a key or the like: a renewal may have failed";
  return isSound ? undefined : new BioError("NO_CERTIFICATE", message);
}

/** Plain PEM, or bare base64 or hex. Any other text, such as JSON, is a document in which anything may stand. */
const PLAIN_TEXT = /-----BEGIN [A-Z\d ]+-----\s|^\s*[\w+/]{32}/;

/** `cat leaf.pem intermediate.pem` gives a sound certificate and then an error page, if the second download has failed. */
function strayTextIn({ file, bytes, findings }: Contents<AnyFinding>, interest: Interest): Problem | undefined {
  const isCertificateFile = interest === "certificate file" || interestIn(file) === "certificate file";
  if (!isCertificateFile || hasEnding(file, STORE_ENDINGS) || isJavaKeystore(bytes)) return undefined;
  const offsetsOfDer = findings.flatMap(({ line, offset }) => (line === null ? offset : []));
  const text = textOf(bytes, offsetsOfDer);
  if (offsetsOfDer.length === 0 && !PLAIN_TEXT.test(text)) return undefined;
  const names = findings.flatMap((each) => (each.kind === "certificate" && each.certificate.commonName) || []);
  const line = findStrayLine(text, new Set(names.map((name) => Buffer.from(name).toString("latin1"))));
  if (line === undefined) return undefined;
  const message =
    "it holds other data beside its certificates, such as an error page. Begin a line with # if it is a remark; " +
    "if not, a download may have failed";
  return { error: new BioError("NO_CERTIFICATE", message), line: offsetsOfDer.length > 0 ? null : line };
}

export function judge<Found extends AnyFinding>(
  contents: Contents<Found>,
  interest: Interest,
  settings: SearchSettings,
): Verdict<Found> {
  const { isIgnored, format } = settings;
  const hasDates = contents.findings.some(({ kind }) => kind !== "problem");
  const verdict: Verdict<Found> = { hasDates, listed: [], errors: [], notices: new Set() };
  for (const found of contents.findings) {
    const finding: AnyFinding = found;
    const { line, offset } = finding;
    if (finding.kind === "problem") {
      const notice = noticeFor(finding.error, interest, hasDates, settings);
      if (notice === undefined) verdict.errors.push({ error: finding.error, line, offset });
      else verdict.notices.add(notice);
      continue;
    }
    const certificate = finding.kind === "certificate" ? finding.certificate : undefined;
    if (certificate && namesOfCertificate(certificate).some((name) => isIgnored(name, certificate.serialNumber)))
      continue;
    verdict.listed.push(found as Sound<Found>);
    const message = isChecking(settings) && certificate && notValidYet(certificate, format);
    if (message) verdict.errors.push({ error: { code: "NOT_YET_VALID", message }, line, offset });
  }
  const error = errorOfAbsence(contents, interest);
  if (error !== undefined) verdict.errors.push({ error });
  const stray = hasDates && verdict.errors.length === 0 ? strayTextIn(contents, interest) : undefined;
  if (stray !== undefined && isChecking(settings)) verdict.errors.push(stray);
  else if (stray !== undefined) verdict.notices.add("stray text");
  return verdict;
}
