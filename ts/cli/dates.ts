import { type Asn1Time, BioError, formatTime, readCertificates, readCrls } from "../certificates.js";
import { readAll } from "./inputs.js";
import { EXPIRING, FAILED, print, printJson, type Settings, toLines } from "./output.js";
import { printTable, type TableRow } from "./table.js";

export const DAY = 86_400;
const SOON = 30 * DAY;

export interface DatesSettings extends Settings {
  table: boolean;
  /** In seconds. */
  checkend: number | undefined;
}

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

function certificatesIn(bytes: Uint8Array): Entry[] {
  return readCertificates(bytes).map(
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

function entriesIn(bytes: Uint8Array): Entry[] {
  const absences: BioError[] = [];
  const entries = [certificatesIn, crlsIn].flatMap((read) => {
    try {
      return read(bytes);
    } catch (error) {
      if (!(error instanceof BioError) || error.code !== "NO_CERTIFICATE") throw error;
      absences.push(error);
      return [];
    }
  });
  if (entries.length === 0) throw absences[0];
  return entries;
}

export async function dates(paths: string[], { format, json, table, checkend }: DatesSettings): Promise<number> {
  const printed = (time: Asn1Time | null): string | null => time && formatTime(time, { format });
  const jsonRows: object[] = [];
  const tableRows: TableRow[] = [];
  let status = 0;

  function take(file: string, { kind, name, names, jsonNames, times, expiry }: Entry): void {
    const secondsLeft = expiry === null ? null : (Number(expiry) - Date.now()) / 1000;
    // Rounded down, so that it is negative as soon as it has expired.
    const daysLeft = secondsLeft === null ? null : Math.floor(secondsLeft / DAY);
    const expiring = checkend !== undefined && secondsLeft !== null && secondsLeft <= checkend;
    if (expiring) status ||= EXPIRING;
    const row = {
      file,
      kind,
      ...(json ? jsonNames : names),
      ...Object.fromEntries(Object.entries(times).map(([field, time]) => [field, printed(time)])),
      daysLeft,
      ...(checkend !== undefined && { expiring }),
    };
    if (json) jsonRows.push(row);
    else if (table) tableRows.push({ secondsLeft, daysLeft, expiry: printed(expiry) ?? "NONE", name, file });
    else print(toLines(Object.entries(row)));
  }

  function fail(row: object): void {
    jsonRows.push(row);
    status = FAILED;
  }

  await readAll(paths, { read: entriesIn, take, fail });
  if (json) printJson(jsonRows);
  if (tableRows.length > 0) printTable(tableRows, checkend ?? SOON);
  return status;
}
