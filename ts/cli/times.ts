import { type FoundTime, formatTime, readTimes } from "../certificates.js";
import { secondsUntil, toUnix } from "./expiry.js";
import { readAll } from "./input/scan.js";
import type { SearchSettings } from "./options.js";
import { EXPIRING, FAILED, print, printJson, toLines } from "./output.js";

interface Row extends Omit<FoundTime, "time"> {
  file: string;
  time: string;
  expiresUnix?: number;
  expiring?: boolean;
}

function linesOf({ kind, field, time, expiring }: Row): [string, unknown][] {
  const line: [string, unknown] = [`${kind}.${field}`, time];
  return expiring === undefined ? [line] : [line, [`${kind}.expiring`, expiring]];
}

export async function times(paths: string[], settings: SearchSettings): Promise<number> {
  const { format, json, checkend, quiet } = settings;
  const jsonRows: object[] = [];
  let status = 0;

  function toRow(file: string, { kind, field, time }: FoundTime): Row {
    const row = { file, kind, field, time: formatTime(time, { format }) };
    if (field !== "notAfter" && field !== "nextUpdate") return row;
    const verdict = checkend === undefined ? {} : { expiring: secondsUntil(time) <= checkend };
    return { ...row, expiresUnix: toUnix(time), ...verdict };
  }

  function take(file: string, found: FoundTime[]): void {
    const rows = found.map((each) => toRow(file, each)).filter(({ expiring }) => expiring || !quiet);
    if (rows.some(({ expiring }) => expiring)) status ||= EXPIRING;
    if (json) for (const row of rows) jsonRows.push(row);
    else if (rows.length > 0) print(toLines([["file", file], ...rows.flatMap(linesOf)]));
  }

  function fail(row: object): void {
    jsonRows.push(row);
    status = FAILED;
  }

  await readAll(paths, settings, { read: (bytes, options) => [readTimes(bytes, options)], take, fail });
  if (json && (jsonRows.length > 0 || !quiet)) printJson(jsonRows);
  return status;
}
