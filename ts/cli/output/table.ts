import process from "node:process";
import { padded, shortened, widthOf } from "./columns.js";
import { harmless, print } from "./print.js";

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
  /** It ends within --checkend, or within the default margin. */
  isSoon: boolean;
  /** The first is its own. */
  places: unknown[];
}

const [RED, YELLOW, GREEN] = [31, 33, 32];
/** A common name has 64 characters at most, so it is shown whole where there is room. */
const WIDEST_NAME = 80;
/** For the name and the file together. */
const LEAST_ROOM = 32;
/** Of either. It is the width of their headings. */
const NARROWEST = 4;
const GAP = "  ";

function colourOf({ secondsLeft, status, isSoon }: TableRow): number {
  if (!isSoon) return status === "" ? GREEN : YELLOW;
  return Number(secondsLeft) <= 0 ? RED : YELLOW;
}

/** Shares the room between two columns. What one doesn't need goes to the other. */
function share(room: number, first: number, second: number): [number, number] {
  const forFirst = Math.min(first, Math.max(Math.floor(room / 2), room - second));
  return [Math.max(forFirst, NARROWEST), Math.max(Math.min(second, room - forFirst), NARROWEST)];
}

export function printTable(rows: TableRow[], countsCopies: boolean): void {
  const { isTTY, columns } = process.stdout;
  const hasColour = isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  const urgency = ({ expiresUnix }: TableRow): number => expiresUnix ?? Number.MAX_VALUE;
  const sorted = [...rows].sort((first, second) => urgency(first) - urgency(second));
  const lines = [
    { days: "DAYS LEFT", expiry: "EXPIRES", status: "STATUS", others: "OTHER PLACES", name: "NAME", file: "FILE" },
    ...sorted.map(({ daysLeft, expiry, status, name, file, places }) => ({
      days: String(daysLeft ?? "-"),
      expiry,
      status,
      others: String(places.length - 1),
      name: shortened(harmless(name), WIDEST_NAME),
      file: harmless(file),
    })),
  ];
  const widest = (column: keyof (typeof lines)[number]): number =>
    lines.reduce((most, cells) => Math.max(most, widthOf(cells[column])), 0);
  const widths = { days: widest("days"), expiry: widest("expiry"), status: widest("status"), others: widest("others") };

  const middle: ("expiry" | "status" | "others")[] = ["expiry"];
  if (rows.some(({ status }) => status !== "")) middle.push("status");
  if (countsCopies) middle.push("others");
  const lineWidth = (isTTY && columns) || Number.POSITIVE_INFINITY;
  const room = (): number =>
    middle.reduce((left, column) => left - widths[column] - GAP.length, lineWidth - widths.days - 2 * GAP.length);
  // The days tell the same as the date, so on a narrow terminal the date gives way to the name and the file.
  if (room() < Math.min(LEAST_ROOM, widest("name") + widest("file"))) middle.shift();
  const [nameWidth, fileWidth] = share(room(), widest("name"), widest("file"));

  for (const [index, cells] of lines.entries()) {
    const when = [
      cells.days.padStart(widths.days),
      ...middle.map((column) => padded(cells[column], widths[column])),
    ].join(GAP);
    const row = sorted[index - 1];
    const marked = hasColour && row !== undefined ? `\x1b[${colourOf(row)}m${when}\x1b[0m` : when;
    print([marked, padded(shortened(cells.name, nameWidth), nameWidth), shortened(cells.file, fileWidth)].join(GAP));
  }
}
