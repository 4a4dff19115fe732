import { type Asn1Time, type FindingWithTimes, type FoundTime, formatTime, readTimes, scan } from "../certificates.js";
import { isExpiring, toUnix } from "./expiry.js";
import { readPaths } from "./input/reading.js";
import type { Sound } from "./input/verdict.js";
import { Listing, type Place } from "./listing.js";
import type { SearchSettings } from "./options.js";
import { complain, EXPIRING, FAILED, nameOf, print, printJson, toLines } from "./output/print.js";

interface Row extends Omit<FoundTime, "time"> {
  time: string;
  expiresUnix?: number;
  expiring?: boolean;
}

/** The rows of one object. */
interface Listed {
  line: number | null;
  rows: Row[];
  places: Place[];
}

type Line = [name: string, value: unknown];

function linesOf({ kind, field, time, expiring }: Row): Line[] {
  const line: Line = [`${kind}.${field}`, time];
  return expiring === undefined ? [line] : [line, [`${kind}.expiring`, expiring]];
}

/** A notAfter comes straight after its notBefore, and a nextUpdate after its thisUpdate, in each entry of an OCSP response too. */
function startBefore(previous: FoundTime | undefined): Asn1Time | undefined {
  return previous?.field === "notBefore" || previous?.field === "thisUpdate" ? previous.time : undefined;
}

export async function times(paths: string[], settings: SearchSettings): Promise<number> {
  const { format, json, checkend, quiet, lineNumbers, unique } = settings;
  const jsonRows: object[] = [];
  const listing = new Listing(unique);
  let status = 0;

  function toRow(file: string, { kind, field, time }: FoundTime, start: Asn1Time | undefined): Row {
    const row = { kind, field, time: formatTime(time, { format }) };
    if (field !== "notAfter" && field !== "nextUpdate") return row;
    const expiring = isExpiring({ start, end: time }, settings);
    if (expiring) status ||= EXPIRING;
    if (expiring && checkend === undefined) complain(`${nameOf(file)}: ${kind}.${field} has passed: ${row.time}`);
    return { ...row, expiresUnix: toUnix(time), ...(checkend !== undefined && { expiring }) };
  }

  function linesOfObject({ line, rows, places }: Listed): Line[] {
    const place: Line[] = lineNumbers ? [["line", line]] : [];
    const copies: Line[] = unique ? [["otherPlaces", places.length - 1]] : [];
    return [...place, ...rows.flatMap(linesOf), ...copies];
  }

  function take(file: string, findings: Sound<FindingWithTimes>[]): void {
    const listed = findings.flatMap((finding): Listed[] => {
      const { line, offset, times } = finding;
      const all = times.map((each, at) => toRow(file, each, startBefore(times[at - 1])));
      const rows = all.filter(({ expiring }) => expiring || !quiet);
      const places = rows.length > 0 ? listing.admit(file, finding) : undefined;
      if (places === undefined) return [];
      if (json) for (const row of rows) jsonRows.push({ file, line, offset, ...row, ...(unique && { places }) });
      return json ? [] : [{ line, rows, places }];
    });
    if (listed.length > 0)
      listing.whenCounted(() => print(toLines([["file", file], ...listed.flatMap(linesOfObject)])));
  }

  function fail(row: object): void {
    jsonRows.push(row);
    status = FAILED;
  }

  await readPaths(paths, settings, {
    scan: (bytes, options) => scan(bytes, { ...options, times: true, bytes: unique }),
    read: readTimes,
    take,
    fail,
  });
  listing.finish();
  if (json && (jsonRows.length > 0 || !quiet)) printJson(jsonRows);
  return status;
}
