import process from "node:process";
import { parseArgs } from "node:util";
import { OPENSSL_VERSION } from "../certificates.js";
import { dates } from "./dates.js";
import { HELP } from "./help.js";
import { complain, FAILED, ignoreClosedPipes, print, type Settings } from "./output.js";
import { time } from "./time.js";

/** Filled in from package.json by the build. */
declare const PACKAGE_VERSION: string;

async function main(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      json: { type: "boolean" },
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
  const { format = "rfc822", checkend, json = false } = values;
  if (format !== "rfc822" && format !== "iso8601") throw new Error("--format takes rfc822 or iso8601");
  if (checkend !== undefined && !/^\d{1,15}$/.test(checkend))
    throw new Error("--checkend takes a whole number of seconds");
  const settings: Settings = { format, json };
  const [command, ...operands] = positionals;
  if (command === "dates") return dates(operands, settings, checkend === undefined ? undefined : Number(checkend));
  if (command !== "time")
    throw new Error(command === undefined ? "give a command: time or dates" : `there is no command "${command}"`);
  if (checkend !== undefined) throw new Error("--checkend goes with the dates command");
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
