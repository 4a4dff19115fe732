import process from "node:process";
import { parseArgs } from "node:util";
import { OPENSSL_VERSION } from "../certificates.js";
import { ourSpelling } from "./advice.js";
import { DAY, dates } from "./dates.js";
import { HELP } from "./help.js";
import { complain, FAILED, ignoreClosedPipes, print, type Settings } from "./output.js";
import { time } from "./time.js";
import { times } from "./times.js";

/** Filled in from package.json by the build. */
declare const PACKAGE_VERSION: string;

function toSeconds(period: string | undefined): number | undefined {
  if (period === undefined) return undefined;
  const [, count, unit] = /^(\d{1,15})([dhs]?)$/.exec(period.toLowerCase()) ?? [];
  if (count === undefined)
    throw new Error("--checkend takes a whole number of seconds, or of days (30d) or hours (12h)");
  return Number(count) * (unit === "d" ? DAY : unit === "h" ? 3600 : 1);
}

async function main(args: string[]): Promise<number> {
  const ours = ourSpelling(args);
  if (ours !== undefined) throw new Error(`that is OpenSSL's spelling; here it is: ${ours}`);
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      json: { type: "boolean" },
      table: { type: "boolean" },
      format: { type: "string" },
      checkend: { type: "string" },
      help: { type: "boolean", short: "h" },
      version: { type: "boolean" },
    },
  });
  if (values.help || values.version) {
    print(values.help ? HELP : `openssl-bio ${PACKAGE_VERSION} (OpenSSL ${OPENSSL_VERSION})`);
    return 0;
  }
  const { format = "rfc822", checkend, json = false, table = false } = values;
  if (format !== "rfc822" && format !== "iso8601") throw new Error("--format takes rfc822 or iso8601");
  if (json && table) throw new Error("choose either --json or --table");
  const settings: Settings = { format, json };
  const [command, ...operands] = positionals;
  if (command === "dates") return dates(operands, { ...settings, table, checkend: toSeconds(checkend) });
  if (command !== "time" && command !== "times")
    throw new Error(
      command === undefined ? "give a command: dates, times or time" : `there is no command "${command}"`,
    );
  if (checkend !== undefined || table) throw new Error(`--${table ? "table" : "checkend"} goes with the dates command`);
  if (command === "times") return times(operands, settings);
  if (operands.length === 0) throw new Error("give a time, such as 150203005552Z");
  return time(operands, settings);
}

ignoreClosedPipes();
main(process.argv.slice(2)).then(
  (status) => {
    process.exitCode ??= status;
  },
  (error: Error) => {
    complain(`${error.message} (see --help)`);
    process.exitCode = FAILED;
  },
);
