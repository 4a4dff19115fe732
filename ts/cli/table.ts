import process from "node:process";
import { harmless, print } from "./output.js";

export interface TableRow {
  /** Null for a CRL that names no next update. */
  secondsLeft: number | null;
  daysLeft: number | null;
  expiry: string;
  name: string;
  file: string;
}

const [RED, YELLOW, GREEN] = [31, 33, 32];
/** A longer name pushes its own file aside, and no other. */
const WIDEST_NAME = 48;

function colourOf(secondsLeft: number | null, soon: number): number {
  if (secondsLeft === null || secondsLeft > soon) return GREEN;
  return secondsLeft <= 0 ? RED : YELLOW;
}

/** `soon` is the number of seconds within which an expiry is marked. */
export function printTable(rows: TableRow[], soon: number): void {
  const hasColour = process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  const urgency = ({ secondsLeft }: TableRow): number => secondsLeft ?? Number.MAX_VALUE;
  const sorted = [...rows].sort((first, second) => urgency(first) - urgency(second));
  const lines = [
    ["DAYS LEFT", "EXPIRES", "NAME", "FILE"],
    ...sorted.map(({ daysLeft, expiry, name, file }) => [
      String(daysLeft ?? "-"),
      expiry,
      harmless(name),
      harmless(file),
    ]),
  ];
  const widthOf = (column: number): number =>
    lines.reduce((most, cells) => Math.max(most, cells[column]?.length ?? 0), 0);
  const [daysWidth, expiryWidth, nameWidth] = [widthOf(0), widthOf(1), Math.min(widthOf(2), WIDEST_NAME)];
  for (const [index, [days = "", expiry = "", name = "", file]] of lines.entries()) {
    const when = `${days.padStart(daysWidth)}  ${expiry.padEnd(expiryWidth)}`;
    const row = sorted[index - 1];
    const marked = hasColour && row !== undefined ? `\x1b[${colourOf(row.secondsLeft, soon)}m${when}\x1b[0m` : when;
    print(`${marked}  ${name.padEnd(nameWidth)}  ${file}`);
  }
}
