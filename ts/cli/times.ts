import { type FindingWithTimes, type FoundTime, formatTime, readTimes, scan } from "../certificates.js";
import { isExpiring, toUnix } from "./expiry.js";
import { readAll } from "./input/reading.js";
import type { Sound } from "./input/verdict.js";
import type { SearchSettings } from "./options.js";
import { complain, EXPIRING, FAILED, nameOf, print, printJson, toLines } from "./output/print.js";

interface Row extends Omit<FoundTime, "time"> {
  time: string;
  expiresUnix?: number;
  expiring?: boolean;
}

type Line = [name: string, value: unknown];

function linesOf({ kind, field, time, expiring }: Row): Line[] {
  const line: Line = [`${kind}.${field}`, time];
  return expiring === undefined ? [line] : [line, [`${kind}.expiring`, expiring]];
}

export async function times(paths: string[], settings: SearchSettings): Promise<number> {
  const { format, json, checkend, quiet, lineNumbers } = settings;
  const jsonRows: object[] = [];
  let status = 0;

  function toRow(file: string, { kind, field, time }: FoundTime): Row {
    const row = { kind, field, time: formatTime(time, { format }) };
    if (field !== "notAfter" && field !== "nextUpdate") return row;
    const expiring = isExpiring(time, settings);
    if (expiring) status ||= EXPIRING;
    if (expiring && checkend === undefined) complain(`${nameOf(file)}: ${kind}.${field} has passed: ${row.time}`);
    return { ...row, expiresUnix: toUnix(time), ...(checkend !== undefined && { expiring }) };
  }

  function take(file: string, findings: Sound<FindingWithTimes>[]): void {
    const lines = findings.flatMap(({ line, offset, times }): Line[] => {
      const rows = times.map((each) => toRow(file, each)).filter(({ expiring }) => expiring || !quiet);
      if (json) for (const row of rows) jsonRows.push({ file, line, offset, ...row });
      if (json || rows.length === 0) return [];
      return lineNumbers ? [["line", line], ...rows.flatMap(linesOf)] : rows.flatMap(linesOf);
    });
    if (lines.length > 0) print(toLines([["file", file], ...lines]));
  }

  function fail(row: object): void {
    jsonRows.push(row);
    status = FAILED;
  }

  await readAll(paths, settings, {
    scan: (bytes, options) => scan(bytes, { ...options, times: true }),
    read: readTimes,
    take,
    fail,
  });
  if (json && (jsonRows.length > 0 || !quiet)) printJson(jsonRows);
  return status;
}
