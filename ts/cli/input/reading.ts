// Goes through the paths that were given, and reports those that fail.
import { basename } from "node:path";
import process from "node:process";
import { BioError, type SearchOptions } from "../../certificates.js";
import { howToExclude, inPlainWords } from "../advice.js";
import { attempt } from "../attempt.js";
import type { SearchSettings } from "../options.js";
import { complain, nameOf } from "../output/print.js";
import { clearProgress, showProgress } from "../output/progress.js";
import { filesIn, isFolder, readInput } from "./files.js";
import { expanded } from "./gzip.js";
import { pathsMeantBy } from "./paths.js";
import { openingStores } from "./stores.js";
import { type AnyFinding, type Interest, interestIn, judge, type Notice, type Problem, type Sound } from "./verdict.js";

/** Reports a problem of the file that is being read, as an error. */
export type Report = (problem: Problem) => void;

export interface Reader<Found> {
  scan(bytes: Uint8Array, options: SearchOptions): Found[];
  /** `scan` says nothing of a file that holds nothing, but this reader's error names what it is. */
  read(bytes: Uint8Array, options: SearchOptions): unknown;
  take(file: string, findings: Sound<Found>[], report: Report): void;
  /** Given the JSON row of each failure, after that has been reported on standard error. */
  fail(row: object): void;
}

const NOTICES: Record<Notice, string> = {
  archive: "archives were not searched in",
  "encrypted mail": "encrypted mail was not searched in",
  placeholder: "shortened certificates or placeholders were passed over in",
  "stray text": "text that may be a failed download was passed over in",
};

function errorOf(read: () => unknown): BioError {
  const outcome = attempt(read);
  if (outcome instanceof BioError) return outcome;
  throw new Error("a reader found what scan did not");
}

class Run<Found extends AnyFinding> {
  /** The files that each notice counts. */
  readonly #noticed = new Map(Object.keys(NOTICES).map((notice) => [notice, [] as string[]]));
  readonly #reader: Reader<Found>;
  readonly #settings: SearchSettings;

  constructor(reader: Reader<Found>, settings: SearchSettings) {
    this.#reader = reader;
    this.#settings = settings;
  }

  /** `inFolder` is the path by which `--exclude` knows the file. */
  async readFile(file: string, inFolder: string, interest: Interest): Promise<"found" | "failed" | "passed over"> {
    try {
      const bytes = expanded(await readInput(file));
      const { hasDates, listed, errors, notices } = await openingStores(this.#settings.passwords, (pkcs12) => {
        const findings = this.#reader.scan(bytes, { pkcs12 });
        const explainAbsence = (): BioError => errorOf(() => this.#reader.read(bytes, { pkcs12 }));
        return judge({ file, bytes, findings, explainAbsence }, interest, this.#settings);
      });
      const report: Report = ({ error, ...place }) => {
        const { reason } = error as BioError;
        const canExclude = file !== "-" && (reason === "archive" || reason === "encrypted mail");
        this.#report(file, error, place, canExclude ? `; ${howToExclude(inFolder)}` : "");
      };
      this.#reader.take(file, listed, report);
      errors.forEach(report);
      for (const notice of notices) this.#noticed.get(notice)?.push(file);
      return hasDates ? "found" : errors.length > 0 ? "failed" : "passed over";
    } catch (error) {
      this.#report(file, error);
      return "failed";
    }
  }

  async searchFolder(folder: string): Promise<void> {
    const passedOver = new Set<string>();
    let [searched, found] = [0, 0];
    for (const { file, inFolder, error, sameAs } of filesIn(folder, this.#settings.exclusions.within(folder))) {
      showProgress(`Searching: ${searched++} files, ${found} with certificates`);
      const interest = interestIn(file);
      // A link named site.crt asks for a certificate of a file that was passed over under another name.
      if (sameAs !== undefined && !(interest === "certificate file" && passedOver.delete(sameAs))) continue;
      if (error !== undefined) this.#report(file, error);
      const outcome = error === undefined ? await this.readFile(file, inFolder, interest) : "failed";
      if (outcome === "found") found++;
      if (outcome === "passed over") passedOver.add(file);
    }
    clearProgress();
    if (found === 0)
      this.#report(folder, { code: "NO_CERTIFICATE", message: "no certificate was found in this folder" });
  }

  printNotices(): void {
    for (const [notice, words] of Object.entries(NOTICES)) {
      const [first, ...others] = this.#noticed.get(notice) ?? [];
      const count = others.length === 0 ? "1 file:" : `${others.length + 1} files, such as`;
      if (first !== undefined) complain(`${words} ${count} ${nameOf(first)}`);
    }
  }

  #report(file: string, error: unknown, { line, offset }: Omit<Problem, "error"> = {}, advice = ""): void {
    const words = inPlainWords(file, error as NodeJS.ErrnoException);
    // Only the search's own errors have a reason, and those name their line already.
    const message = (line && (error as BioError).reason === undefined ? `${words} (line ${line})` : words) + advice;
    complain(`${nameOf(file)}: ${message}`);
    this.#reader.fail({ file, line, offset, error: { code: (error as NodeJS.ErrnoException).code, message } });
  }
}

function pathsToRead(operands: string[], { exclusions }: SearchSettings): string[] {
  if (operands.length === 0 && process.stdin.isTTY) throw new Error("give a file or a folder, or pipe a file in");
  if (operands.length === 0) return ["-"];
  // Names that differ only in their stray bytes arrive alike, and each stands for all.
  const distinct = operands.filter((operand, at) => !operand.includes("\ufffd") || operands.indexOf(operand) === at);
  const paths = distinct.flatMap(pathsMeantBy).filter((path) => path === "-" || !exclusions.hasOperand(path));
  if (paths.length === 0) throw new Error("--exclude leaves nothing to read");
  return paths;
}

export async function readPaths<Found extends AnyFinding>(
  operands: string[],
  settings: SearchSettings,
  reader: Reader<Found>,
): Promise<void> {
  const run = new Run(reader, settings);
  for (const path of pathsToRead(operands, settings)) {
    if (isFolder(path)) await run.searchFolder(path);
    else await run.readFile(path, basename(path), "named");
  }
  if (!settings.quiet) run.printNotices();
}
