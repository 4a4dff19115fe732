import {
  type Asn1Time,
  BioError,
  type Certificate,
  type Crl,
  type Finding,
  formatTime,
  readCertificates,
  scan,
} from "../certificates.js";
import { nameOfCertificate, notValidYet } from "./certificate.js";
import { inspecting } from "./details.js";
import { DAY, endsWithin, isChecking, isExpiring, secondsUntil, toUnix } from "./expiry.js";
import { type Report, readPaths } from "./input/reading.js";
import type { Sound } from "./input/verdict.js";
import { Listing } from "./listing.js";
import type { SearchSettings } from "./options.js";
import { complain, EXPIRING, FAILED, nameOf, print, printJson, toLines } from "./output/print.js";
import { printTable, type TableRow } from "./output/table.js";

/** What the table marks if there is no --checkend. */
const SOON = { seconds: 30 * DAY };

interface Description {
  /** What a person would call it. */
  name: string;
  names: Record<string, string>;
  /** Scripts read the default output, so that has fewer of the names. */
  jsonNames: Record<string, unknown>;
  times: Record<string, Asn1Time | null>;
  start: Asn1Time;
  expiry: Asn1Time | null;
}

function describeCertificate(certificate: Certificate): Description {
  const { subject, issuer, serialNumber, commonName, altNames, notBefore, notAfter } = certificate;
  return {
    name: nameOfCertificate(certificate),
    names: { subject, ...(subject === "" && { altNames: altNames.join(", ") }), issuer, serialNumber },
    jsonNames: { subject, issuer, serialNumber, commonName, altNames },
    times: { notBefore, notAfter },
    start: notBefore,
    expiry: notAfter,
  };
}

function describeCrl({ issuer, ...times }: Crl): Description {
  const names = { issuer };
  return {
    name: `CRL of ${issuer}`,
    names,
    jsonNames: names,
    times,
    start: times.thisUpdate,
    expiry: times.nextUpdate,
  };
}

function statusOf(secondsLeft: number | null, expiring: boolean, isEarly: boolean): string {
  const expiry = Number(secondsLeft) <= 0 ? "EXPIRED" : "EXPIRING";
  return [...(expiring ? [expiry] : []), ...(isEarly ? ["NOT YET VALID"] : [])].join(", ");
}

export async function dates(paths: string[], settings: SearchSettings): Promise<number> {
  const { format, json, table, checkend, quiet, lineNumbers, unique } = settings;
  const printed = (time: Asn1Time | null): string | null => time && formatTime(time, { format });
  const inspect = settings.details ? await inspecting(json) : undefined;
  const jsonRows: object[] = [];
  const tableRows: TableRow[] = [];
  const listing = new Listing(unique);
  let status = 0;

  function list(file: string, finding: Sound<Finding>, report: Report): void {
    const { kind, line, offset } = finding;
    const { name, names, jsonNames, times, start, expiry } =
      kind === "crl" ? describeCrl(finding.crl) : describeCertificate(finding.certificate);
    const der = kind === "certificate" ? finding.certificate.der : undefined;
    const details = der && inspect?.(name, der);
    if (details instanceof BioError) report({ error: details, line, offset });
    const secondsLeft = expiry === null ? null : secondsUntil(expiry);
    // Rounded down, so that it is negative as soon as it has expired.
    const daysLeft = secondsLeft === null ? null : Math.floor(secondsLeft / DAY);
    const expiring = expiry !== null && isExpiring({ start, end: expiry }, settings);
    if (expiring) status ||= EXPIRING;
    else if (quiet) return;
    if (expiring && checkend === undefined) complain(`${nameOf(file)}: ${name} expired on ${printed(expiry)}`);
    const early = kind === "certificate" ? notValidYet(finding.certificate, format) : undefined;
    // In a check, the verdict has made an error of it.
    if (early !== undefined && !isChecking(settings)) complain(`${nameOf(file)}: ${early}`);
    const places = listing.admit(file, finding);
    if (places === undefined) return;
    const expiresUnix = expiry && toUnix(expiry);
    const row = {
      file,
      ...(json ? { line, offset } : lineNumbers && { line }),
      kind,
      ...(json ? jsonNames : names),
      ...Object.fromEntries(Object.entries(times).map(([field, time]) => [field, printed(time)])),
      daysLeft,
      ...(json && { startsUnix: toUnix(start), expiresUnix }),
      ...(checkend !== undefined && { expiring }),
      ...(!(details instanceof BioError) && details),
    };
    const place = lineNumbers && line !== null ? `${file}:${line}` : file;
    const cells = {
      expiry: printed(expiry) ?? "NONE",
      status: statusOf(secondsLeft, expiring, early !== undefined),
      name,
      file: place,
      isSoon: expiry !== null && endsWithin(checkend ?? SOON, { start, end: expiry }),
    };
    if (json) jsonRows.push({ ...row, ...(unique && { places }) });
    else if (table) tableRows.push({ expiresUnix, secondsLeft, daysLeft, places, ...cells });
    else
      listing.whenCounted(() =>
        print(toLines(Object.entries({ ...row, ...(unique && { otherPlaces: places.length - 1 }) }))),
      );
  }

  function take(file: string, findings: Sound<Finding>[], report: Report): void {
    for (const kind of ["certificate", "crl"])
      for (const finding of findings) if (finding.kind === kind) list(file, finding, report);
  }

  function fail(row: object): void {
    jsonRows.push(row);
    status = FAILED;
  }

  await readPaths(paths, settings, {
    scan: (bytes, options) => scan(bytes, { ...options, der: settings.details, bytes: unique }),
    read: readCertificates,
    take,
    fail,
  });
  listing.finish();
  if (json && (jsonRows.length > 0 || !quiet)) printJson(jsonRows);
  if (tableRows.length > 0) printTable(tableRows, unique);
  return status;
}
