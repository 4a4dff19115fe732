import {
  Asn1Time,
  BioError,
  type Finding,
  type FoundTime,
  formatTime,
  readTimes,
  type SearchOptions,
  scan,
} from "../certificates.js";
import { attempt } from "./attempt.js";
import { secondsUntil, toUnix } from "./expiry.js";
import { readAll } from "./input/reading.js";
import type { Contents, Problem } from "./input/verdict.js";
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

function timesOf(finding: Finding): FoundTime[] {
  if (finding.kind === "problem") return [];
  const fields = Object.entries(finding.kind === "crl" ? finding.crl : finding.certificate);
  return fields.flatMap(([field, time]) => (time instanceof Asn1Time ? [{ kind: finding.kind, field, time }] : []));
}

/** Only `readTimes` knows OCSP responses and signatures, and only `scan` goes on after a problem. */
function read(bytes: Uint8Array, options: SearchOptions): Contents<FoundTime[]> {
  const openOrPassOver = (store: Uint8Array<ArrayBuffer>): readonly Uint8Array[] => {
    const opened = attempt(() => options.pkcs12?.(store) ?? []);
    return opened instanceof BioError ? [] : opened;
  };
  const outcome = attempt(() => readTimes(bytes, { pkcs12: openOrPassOver }));
  const failure = Array.isArray(outcome) ? undefined : outcome;
  // This is most of a folder's files, which need no second look.
  const holdsNothing = failure?.reason === "unknown";
  const findings = holdsNothing ? [] : scan(bytes, options);
  const problems: Problem[] = findings.filter((finding) => finding.kind === "problem");
  const isUnreported = failure?.reason === "damaged" && !problems.some(({ error }) => error.reason === "damaged");
  if (isUnreported) problems.push({ error: failure });
  const found = Array.isArray(outcome) ? outcome : findings.flatMap(timesOf);
  return { entries: found.length > 0 ? [found] : [], problems, explainAbsence: () => failure as BioError };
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

  await readAll(paths, settings, { read, take, fail });
  if (json && (jsonRows.length > 0 || !quiet)) printJson(jsonRows);
  return status;
}
