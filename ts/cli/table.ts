import process from "node:process";
import { padded, shortened, widthOf } from "./columns.js";
import { harmless, print } from "./output.js";

export interface TableRow {
  /** Null for a CRL that names no next update. */
  expiresUnix: number | null;
  secondsLeft: number | null;
  daysLeft: number | null;
  expiry: string;
  /** Such as "EXPIRED". The column is there only if some row has one. */
  status: string;
  name: string;
  file: string;
}

const [RED, YELLOW, GREEN] = [31, 33, 32];
/** A common name has 64 characters at most, so it is shown whole. */
const WIDEST_NAME = 80;

function colourOf({ secondsLeft, status }: TableRow, soon: number): number {
  if (secondsLeft === null || secondsLeft > soon) return status === "" ? GREEN : YELLOW;
  return secondsLeft <= 0 ? RED : YELLOW;
}

/** `soon` is the number of seconds within which an expiry is marked. */
export function printTable(rows: TableRow[], soon: number): void {
  const hasColour = process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  const urgency = ({ expiresUnix }: TableRow): number => expiresUnix ?? Number.MAX_VALUE;
  const sorted = [...rows].sort((first, second) => urgency(first) - urgency(second));
  const hasStatus = rows.some(({ status }) => status !== "");
  const lines = [
    { days: "DAYS LEFT", expiry: "EXPIRES", status: "STATUS", name: "NAME", file: "FILE" },
    ...sorted.map(({ daysLeft, expiry, status, name, file }) => ({
      days: String(daysLeft ?? "-"),
      expiry,
      status,
      name: shortened(harmless(name), WIDEST_NAME),
      file: harmless(file),
    })),
  ];
  const widest = (column: keyof (typeof lines)[number]): number =>
    lines.reduce((most, cells) => Math.max(most, widthOf(cells[column])), 0);
  const widths = { days: widest("days"), expiry: widest("expiry"), status: widest("status"), name: widest("name") };
  for (const [index, { days, expiry, status, name, file }] of lines.entries()) {
    const verdict = hasStatus ? `  ${padded(status, widths.status)}` : "";
    const when = `${days.padStart(widths.days)}  ${padded(expiry, widths.expiry)}${verdict}`;
    const row = sorted[index - 1];
    const marked = hasColour && row !== undefined ? `\x1b[${colourOf(row, soon)}m${when}\x1b[0m` : when;
    print(`${marked}  ${padded(name, widths.name)}  ${file}`);
  }
}
