// The command line, read and checked.
import { parseArgs } from "node:util";
import { DAY, type Margin } from "./expiry.js";
import { type IsIgnored, ignoring } from "./ignore.js";
import { type Exclusions, excluding } from "./input/exclude.js";
import { readPasswords } from "./input/stores.js";
import type { Settings } from "./output/print.js";

/** For the commands that read files. */
export interface SearchSettings extends Settings {
  table: boolean;
  details: boolean;
  checkend: Margin | undefined;
  unique: boolean;
  quiet: boolean;
  strict: boolean;
  lineNumbers: boolean;
  exclusions: Exclusions;
  isIgnored: IsIgnored;
  passwords: string[];
}

const OPTIONS = {
  json: { type: "boolean" },
  table: { type: "boolean" },
  details: { type: "boolean" },
  format: { type: "string" },
  checkend: { type: "string" },
  "at-most": { type: "string" },
  quiet: { type: "boolean" },
  unique: { type: "boolean" },
  strict: { type: "boolean" },
  exclude: { type: "string", multiple: true },
  ignore: { type: "string", multiple: true },
  "line-number": { type: "boolean", short: "n" },
  "password-file": { type: "string" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean" },
} as const;

type CommandLine = ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>>;

export function readCommandLine(args: string[]): CommandLine {
  const given = new Set<string>();
  for (const token of parseArgs({ args, options: OPTIONS, strict: false, tokens: true }).tokens) {
    if (token.kind !== "option") continue;
    if (!Object.hasOwn(OPTIONS, token.name)) {
      const hint = /^--?p/.test(token.rawName) ? "; a password is taken only from --password-file FILE" : "";
      throw new Error(`there is no option ${token.rawName}${hint}`);
    }
    const option = OPTIONS[token.name as keyof typeof OPTIONS];
    const takesOneValue = option.type === "string" && !("multiple" in option);
    // parseArgs would keep the last value, and drop the others in silence.
    if (takesOneValue && given.has(token.name)) throw new Error(`${token.rawName} may be given only once`);
    given.add(token.name);
  }
  return parseArgs({ args, options: OPTIONS, allowPositionals: true });
}

export function toSettings({ format = "rfc822", json = false, table }: CommandLine["values"]): Settings {
  if (format !== "rfc822" && format !== "iso8601") throw new Error("--format takes rfc822 or iso8601");
  if (json && table) throw new Error("choose either --json or --table");
  return { format, json };
}

function toSeconds(period: string, option: string, otherForm = ""): number {
  const [, count, unit] = /^(\d{1,15})([dhs]?)$/.exec(period.toLowerCase()) ?? [];
  if (count === undefined)
    throw new Error(`${option} takes a whole number of seconds, or of days (30d) or hours (12h)${otherForm}`);
  return Number(count) * (unit === "d" ? DAY : unit === "h" ? 3600 : 1);
}

function toMargin(period: string | undefined, cap: string | undefined): Margin | undefined {
  const percent = Number(/^(\d{1,3}(?:\.\d{1,6})?)%$/.exec(period ?? "")?.[1]);
  if (percent <= 100)
    return { percent, atMost: cap === undefined ? Number.POSITIVE_INFINITY : toSeconds(cap, "--at-most") };
  if (cap !== undefined) throw new Error("--at-most goes with a share of the lifetime, such as --checkend 33%");
  if (period === undefined) return undefined;
  return { seconds: toSeconds(period, "--checkend", ", or a share of the lifetime from 0% to 100%") };
}

export async function toSearchSettings(values: CommandLine["values"]): Promise<SearchSettings> {
  const { table = false, details = false, quiet = false, strict = false, checkend, exclude = [], ignore = [] } = values;
  if (quiet && checkend === undefined && !strict) throw new Error("--quiet goes with --checkend or --strict");
  if (table && details) throw new Error("choose either --details or --table");
  return {
    ...toSettings(values),
    table,
    details,
    quiet,
    strict,
    checkend: toMargin(checkend, values["at-most"]),
    unique: values.unique ?? false,
    lineNumbers: values["line-number"] ?? false,
    exclusions: excluding(exclude),
    isIgnored: ignoring(ignore),
    passwords: await readPasswords(values["password-file"]),
  };
}
