import {
  type Asn1Time,
  BioError,
  formatTime,
  readCertificates,
  readCrls,
  type SearchOptions,
} from "../certificates.js";
import { DAY, secondsUntil, toUnix } from "./expiry.js";
import { readAll } from "./input/scan.js";
import type { SearchSettings } from "./options.js";
import { complain, EXPIRING, FAILED, nameOf, print, printJson, toLines } from "./output.js";
import { printTable, type TableRow } from "./table.js";

const SOON = 30 * DAY;

interface Entry {
  kind: "certificate" | "crl";
  /** What a person would call it. */
  name: string;
  names: Record<string, string>;
  /** Scripts read the default output, so that has fewer of the names. */
  jsonNames: Record<string, unknown>;
  times: Record<string, Asn1Time | null>;
  expiry: Asn1Time | null;
}

function certificatesIn(bytes: Uint8Array, options: SearchOptions): Entry[] {
  return readCertificates(bytes, options).map(
    ({ subject, issuer, serialNumber, commonName, altNames, notBefore, notAfter }) => ({
      kind: "certificate",
      name: commonName || altNames[0] || subject || "(no name)",
      names: { subject, ...(subject === "" && { altNames: altNames.join(", ") }), issuer, serialNumber },
      jsonNames: { subject, issuer, serialNumber, commonName, altNames },
      times: { notBefore, notAfter },
      expiry: notAfter,
    }),
  );
}

function crlsIn(bytes: Uint8Array): Entry[] {
  return readCrls(bytes).map(({ issuer, ...times }) => ({
    kind: "crl",
    name: `CRL of ${issuer}`,
    names: { issuer },
    jsonNames: { issuer },
    times,
    expiry: times.nextUpdate,
  }));
}

function entriesIn(bytes: Uint8Array, options: SearchOptions): Entry[] {
  const absences: BioError[] = [];
  const entries = [certificatesIn, crlsIn].flatMap((read) => {
    try {
      return read(bytes, options);
    } catch (error) {
      if (!(error instanceof BioError) || error.code !== "NO_CERTIFICATE") throw error;
      absences.push(error);
      return [];
    }
  });
  if (entries.length === 0) throw absences[0];
  return entries;
}

function statusOf(secondsLeft: number | null, isExpiring: boolean, isEarly: boolean): string {
  const expiry = Number(secondsLeft) <= 0 ? "EXPIRED" : "EXPIRING";
  return [...(isExpiring ? [expiry] : []), ...(isEarly ? ["NOT YET VALID"] : [])].join(", ");
}

export async function dates(paths: string[], settings: SearchSettings): Promise<number> {
  const { format, json, table, checkend, quiet } = settings;
  const printed = (time: Asn1Time | null): string | null => time && formatTime(time, { format });
  const jsonRows: object[] = [];
  const tableRows: TableRow[] = [];
  let status = 0;

  function take(file: string, { kind, name, names, jsonNames, times, expiry }: Entry): void {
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
      kind,
      ...(json ? jsonNames : names),
      ...Object.fromEntries(Object.entries(times).map(([field, time]) => [field, printed(time)])),
      daysLeft,
      ...(json && { expiresUnix }),
      ...(checkend !== undefined && { expiring }),
    };
    const cells = { expiry: printed(expiry) ?? "NONE", status: statusOf(secondsLeft, expiring, isEarly), name, file };
    if (json) jsonRows.push(row);
    else if (table) tableRows.push({ expiresUnix, secondsLeft, daysLeft, ...cells });
    else print(toLines(Object.entries(row)));
  }

  function fail(row: object): void {
    jsonRows.push(row);
    status = FAILED;
  }

  await readAll(paths, settings, { read: entriesIn, take, fail });
  if (json && (jsonRows.length > 0 || !quiet)) printJson(jsonRows);
  if (tableRows.length > 0) printTable(tableRows, checkend ?? SOON);
  return status;
}
