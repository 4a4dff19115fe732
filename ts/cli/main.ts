import process from "node:process";
import { OPENSSL_VERSION } from "../certificates.js";
import { ourSpelling } from "./advice.js";
import { dates } from "./dates.js";
import { HELP } from "./help.js";
import { readCommandLine, toSearchSettings, toSettings } from "./options.js";
import { complain, FAILED, ignoreClosedPipes, print } from "./output/print.js";
import { time } from "./time.js";
import { times } from "./times.js";

/** Filled in from package.json by the build. */
declare const PACKAGE_VERSION: string;

async function main(args: string[]): Promise<number> {
  const ours = ourSpelling(args);
  if (ours !== undefined) throw new Error(`that is OpenSSL's spelling; here it is: ${ours}`);
  const { values, positionals } = readCommandLine(args);
  if (values.help || values.version) {
    print(values.help ? HELP : `openssl-bio ${PACKAGE_VERSION} (OpenSSL ${OPENSSL_VERSION})`);
    return 0;
  }
  const [command, ...operands] = positionals;
  if (command === undefined) throw new Error("give a command: dates, times or time");
  if (values["password-file"] === "-" && (operands.length === 0 || operands.includes("-")))
    throw new Error("standard input can hold either the passwords or the certificates");
  if (command === "dates") return dates(operands, await toSearchSettings(values));
  if (command !== "time" && command !== "times") throw new Error(`there is no command "${command}"`);
  const ofDates = ["table", "details"].find((option) => option in values);
  if (ofDates !== undefined) throw new Error(`--${ofDates} goes with the dates command`);
  if (command === "times") return times(operands, await toSearchSettings(values));
  const misplaced = Object.keys(values).find((option) => option !== "json" && option !== "format");
  if (misplaced !== undefined) throw new Error(`--${misplaced} goes with the dates and times commands`);
  if (operands.length === 0) throw new Error("give a time, such as 150203005552Z");
  return time(operands, toSettings(values));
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
