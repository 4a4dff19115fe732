import process from "node:process";
import { type Asn1Time, BioError, formatTime, readCertificates, readCrls } from "../certificates.js";
import { readInput } from "./files.js";
import { complain, EXPIRING, FAILED, harmless, print, printJson, type Settings } from "./output.js";

const DAY = 86_400;

interface Entry {
  kind: "certificate" | "crl";
  names: Record<string, string>;
  times: Record<string, Asn1Time | null>;
  expiry: Asn1Time | null;
}

function certificatesIn(bytes: Uint8Array): Entry[] {
  return readCertificates(bytes).map(({ notBefore, notAfter, ...names }) => ({
    kind: "certificate",
    names,
    times: { notBefore, notAfter },
    expiry: notAfter,
  }));
}

function crlsIn(bytes: Uint8Array): Entry[] {
  return readCrls(bytes).map(({ issuer, ...times }) => ({
    kind: "crl",
    names: { issuer },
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

function describe(
  { kind, names, times, expiry }: Entry,
  { format }: Settings,
  checkend: number | undefined,
): Record<string, unknown> {
  const secondsLeft = expiry === null ? null : (expiry.toDate().getTime() - Date.now()) / 1000;
  return {
    kind,
    ...names,
    ...Object.fromEntries(Object.entries(times).map(([name, time]) => [name, time && formatTime(time, { format })])),
    // Rounded down, so that it is negative as soon as it has expired.
    daysLeft: secondsLeft === null ? null : Math.floor(secondsLeft / DAY),
    ...(checkend !== undefined && { expiring: secondsLeft !== null && secondsLeft <= checkend }),
  };
}

function toLines(row: Record<string, unknown>): string {
  return Object.entries(row)
    .map(([name, value]) => `${name}=${harmless(String(value ?? "NONE"))}\n`)
    .join("");
}

export async function dates(files: string[], settings: Settings, checkend: number | undefined): Promise<number> {
  if (files.length === 0 && process.stdin.isTTY) throw new Error("give a file, or pipe one in");
  const rows: object[] = [];
  let status = 0;
  for (const file of files.length > 0 ? files : ["-"]) {
    try {
      for (const entry of entriesIn(await readInput(file))) {
        const row: Record<string, unknown> = { file, ...describe(entry, settings, checkend) };
        if (row.expiring) status ||= EXPIRING;
        if (settings.json) rows.push(row);
        else print(toLines(row));
      }
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      rows.push({ file, error: { code, message } });
      complain(`${file === "-" ? "standard input" : file}: ${message}`);
      status = FAILED;
    }
  }
  if (settings.json) printJson(rows);
  return status;
}
