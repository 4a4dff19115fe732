// Goes through the paths that were given, and reports those that fail.
import process from "node:process";
import { BioError, type SearchOptions } from "../../certificates.js";
import { inPlainWords } from "../advice.js";
import type { SearchSettings } from "../options.js";
import { complain, nameOf } from "../output.js";
import { clearProgress, showProgress } from "../progress.js";
import { filesIn, isFolder, readInput } from "./files.js";
import { pathsMeantBy } from "./paths.js";
import { openingStores } from "./stores.js";

export interface Reader<Entry> {
  /** Throws NO_CERTIFICATE if the bytes hold nothing. */
  read(bytes: Uint8Array, options: SearchOptions): Entry[];
  take(file: string, entry: Entry): void;
  /** Told of each failure, after it has been reported on standard error. */
  fail(row: { file: string; error: { code: string | undefined; message: string } }): void;
}

function holdsNothing(error: unknown): boolean {
  return error instanceof BioError && error.code === "NO_CERTIFICATE" && error.unsearched !== "hides some";
}

class Scan<Entry> {
  /** The files that are, or hold, an archive, and were not reported for it. */
  readonly archives: string[] = [];
  readonly #reader: Reader<Entry>;
  readonly #settings: SearchSettings;

  constructor(reader: Reader<Entry>, settings: SearchSettings) {
    this.#reader = reader;
    this.#settings = settings;
  }

  /** Returns whether anything was found. Finding nothing is an error only in a file that was asked for by name. */
  async readFile(file: string, isNamed: boolean): Promise<boolean> {
    const shutStores: BioError[] = [];
    let [isFound, hasArchive] = [false, false];
    const onArchive = (): void => {
      hasArchive = true;
    };
    try {
      const bytes = await readInput(file);
      const { passwords } = this.#settings;
      const entries = await openingStores(passwords, shutStores, (pkcs12) =>
        this.#reader.read(bytes, { pkcs12, onArchive }),
      );
      for (const entry of entries) this.#reader.take(file, entry);
      isFound = true;
    } catch (error) {
      if (!holdsNothing(error) || (isNamed && shutStores.length === 0)) {
        this.#report(file, error);
        hasArchive = false;
      } else if ((error as BioError).unsearched === "archive") {
        hasArchive = true;
      }
    }
    for (const error of shutStores) this.#report(file, error);
    if (hasArchive) this.archives.push(file);
    return isFound;
  }

  async searchFolder(folder: string): Promise<void> {
    let [searched, found] = [0, 0];
    for (const { file, error } of filesIn(folder, this.#settings.isExcluded)) {
      showProgress(`Searching: ${searched++} files, ${found} with certificates`);
      if (error !== undefined) this.#report(file, error);
      else if (await this.readFile(file, false)) found++;
    }
    clearProgress();
    if (found === 0)
      this.#report(folder, { code: "NO_CERTIFICATE", message: "no certificate was found in this folder" });
  }

  #report(file: string, error: unknown): void {
    const message = inPlainWords(file, error as NodeJS.ErrnoException);
    complain(`${nameOf(file)}: ${message}`);
    this.#reader.fail({ file, error: { code: (error as NodeJS.ErrnoException).code, message } });
  }
}

function pathsToRead(operands: string[], { isExcluded }: SearchSettings): string[] {
  if (operands.length === 0 && process.stdin.isTTY) throw new Error("give a file or a folder, or pipe a file in");
  if (operands.length === 0) return ["-"];
  // Names that differ only in their stray bytes arrive alike, and each stands for all.
  const distinct = operands.filter((operand, at) => !operand.includes("\ufffd") || operands.indexOf(operand) === at);
  const hasNoName = (path: string): boolean => /^-$|(^|[\\/])\.{1,2}[\\/]*$/.test(path);
  const paths = distinct
    .flatMap(pathsMeantBy)
    .filter((path) => hasNoName(path) || !isExcluded(path.replace(/\/+$/, ""), "", () => isFolder(path)));
  if (paths.length === 0) throw new Error("--exclude leaves nothing to read");
  return paths;
}

export async function readAll<Entry>(
  operands: string[],
  settings: SearchSettings,
  reader: Reader<Entry>,
): Promise<void> {
  const scan = new Scan(reader, settings);
  for (const path of pathsToRead(operands, settings)) {
    if (isFolder(path)) await scan.searchFolder(path);
    else await scan.readFile(path, true);
  }
  const [first] = scan.archives;
  if (first === undefined || settings.quiet) return;
  const count = scan.archives.length === 1 ? "1 file:" : `${scan.archives.length} files, such as`;
  complain(`archives (zip or gzip) were not searched in ${count} ${nameOf(first)}`);
}
