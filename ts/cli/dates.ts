import {
  type Asn1Time,
  BioError,
  type Certificate,
  type Crl,
  formatTime,
  readCertificates,
  type SearchOptions,
  scan,
} from "../certificates.js";
import { attempt } from "./attempt.js";
import { inspecting } from "./details.js";
import { DAY, secondsUntil, toUnix } from "./expiry.js";
import { type Report, readAll } from "./input/reading.js";
import type { Contents } from "./input/verdict.js";
import type { SearchSettings } from "./options.js";
import { complain, EXPIRING, FAILED, nameOf, print, printJson, toLines } from "./output.js";
import { printTable, type TableRow } from "./table.js";

const SOON = 30 * DAY;

interface Description {
  kind: "certificate" | "crl";
  /** What a person would call it. */
  name: string;
  names: Record<string, string>;
  /** Scripts read the default output, so that has fewer of the names. */
  jsonNames: Record<string, unknown>;
  times: Record<string, Asn1Time | null>;
  expiry: Asn1Time | null;
  /** A certificate's, if its details are wanted. */
  der?: Uint8Array | undefined;
}

type Entry = Description & { line: number | null; offset: number };

function describeCertificate({ notBefore, notAfter, der, ...fields }: Certificate): Description {
  const { subject, issuer, serialNumber, commonName, altNames } = fields;
  return {
    kind: "certificate",
    name: commonName || altNames[0] || subject || "(no name)",
    names: { subject, ...(subject === "" && { altNames: altNames.join(", ") }), issuer, serialNumber },
    jsonNames: { subject, issuer, serialNumber, commonName, altNames },
    times: { notBefore, notAfter },
    expiry: notAfter,
    der,
  };
}

function describeCrl({ issuer, ...times }: Crl): Description {
  const names = { issuer };
  return { kind: "crl", name: `CRL of ${issuer}`, names, jsonNames: names, times, expiry: times.nextUpdate };
}

/** `scan` says nothing of a file that holds nothing, but a reader's error names what it is. */
function explainAbsence(bytes: Uint8Array, options: SearchOptions): BioError {
  const outcome = attempt(() => readCertificates(bytes, options));
  if (Array.isArray(outcome)) throw new Error("readCertificates found what scan did not");
  return outcome;
}

/** A file's certificates come before its CRLs. */
function read(bytes: Uint8Array, options: SearchOptions & { der: boolean }): Contents<Entry> {
  const findings = scan(bytes, options);
  const [certificates, crls]: [Entry[], Entry[]] = [[], []];
  for (const finding of findings) {
    const { line, offset } = finding;
    if (finding.kind === "certificate")
      certificates.push({ line, offset, ...describeCertificate(finding.certificate) });
    if (finding.kind === "crl") crls.push({ line, offset, ...describeCrl(finding.crl) });
  }
  return {
    entries: [...certificates, ...crls],
    problems: findings.filter((finding) => finding.kind === "problem"),
    explainAbsence: () => explainAbsence(bytes, options),
  };
}

function statusOf(secondsLeft: number | null, isExpiring: boolean, isEarly: boolean): string {
  const expiry = Number(secondsLeft) <= 0 ? "EXPIRED" : "EXPIRING";
  return [...(isExpiring ? [expiry] : []), ...(isEarly ? ["NOT YET VALID"] : [])].join(", ");
}

export async function dates(paths: string[], settings: SearchSettings): Promise<number> {
  const { format, json, table, checkend, quiet, lineNumbers, isIgnored } = settings;
  const printed = (time: Asn1Time | null): string | null => time && formatTime(time, { format });
  const inspect = settings.details ? await inspecting(json) : undefined;
  const jsonRows: object[] = [];
  const tableRows: TableRow[] = [];
  let status = 0;

  function take(file: string, entry: Entry, report: Report): void {
    const { kind, name, names, jsonNames, times, expiry, der, line, offset } = entry;
    if (isIgnored(name, names.serialNumber)) return;
    const details = der && inspect?.(name, der);
    if (details instanceof BioError) report({ error: details, line, offset });
    const secondsLeft = expiry === null ? null : secondsUntil(expiry);
    // Rounded down, so that it is negative as soon as it has expired.
    const daysLeft = secondsLeft === null ? null : Math.floor(secondsLeft / DAY);
    const expiring = checkend !== undefined && secondsLeft !== null && secondsLeft <= checkend;
    if (expiring) status ||= EXPIRING;
    else if (quiet) return;
    const { notBefore = null } = times;
    const isEarly = notBefore !== null && secondsUntil(notBefore) > 0;
    if (isEarly) complain(`${nameOf(file)}: ${name} is not valid yet: it starts on ${printed(notBefore)}`);
    const expiresUnix = expiry && toUnix(expiry);
    const row = {
      file,
      ...(json ? { line, offset } : lineNumbers && { line }),
      kind,
      ...(json ? jsonNames : names),
      ...Object.fromEntries(Object.entries(times).map(([field, time]) => [field, printed(time)])),
      daysLeft,
      ...(json && { expiresUnix }),
      ...(checkend !== undefined && { expiring }),
      ...(!(details instanceof BioError) && details),
    };
    const place = lineNumbers && line !== null ? `${file}:${line}` : file;
    const cells = {
      expiry: printed(expiry) ?? "NONE",
      status: statusOf(secondsLeft, expiring, isEarly),
      name,
      file: place,
    };
    if (json) jsonRows.push(row);
    else if (table) tableRows.push({ expiresUnix, secondsLeft, daysLeft, ...cells });
    else print(toLines(Object.entries(row)));
  }

  function fail(row: object): void {
    jsonRows.push(row);
    status = FAILED;
  }

  await readAll(paths, settings, {
    read: (bytes, options) => read(bytes, { ...options, der: settings.details }),
    take,
    fail,
  });
  if (json && (jsonRows.length > 0 || !quiet)) printJson(jsonRows);
  if (tableRows.length > 0) printTable(tableRows, checkend ?? SOON);
  return status;
}
