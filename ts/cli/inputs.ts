// Goes through the paths that were given, and reports those that fail.
import process from "node:process";
import { BioError } from "../certificates.js";
import { inPlainWords } from "./advice.js";
import { filesIn, isFolder, readInput } from "./files.js";
import { complain } from "./output.js";
import { clearProgress, showProgress } from "./progress.js";

export interface Reader<Entry> {
  /** Throws NO_CERTIFICATE if the bytes hold nothing. */
  read(bytes: Uint8Array): Entry[];
  take(file: string, entry: Entry): void;
  /** Told of each failure, after it has been reported on standard error. */
  fail(row: { file: string; error: { code: string | undefined; message: string } }): void;
}

function report<Entry>(reader: Reader<Entry>, file: string, error: unknown): void {
  const message = inPlainWords(file, error as NodeJS.ErrnoException);
  complain(`${file === "-" ? "standard input" : file}: ${message}`);
  reader.fail({ file, error: { code: (error as NodeJS.ErrnoException).code, message } });
}

async function readFile<Entry>(reader: Reader<Entry>, file: string): Promise<void> {
  for (const entry of reader.read(await readInput(file))) reader.take(file, entry);
}

async function searchFolder<Entry>(reader: Reader<Entry>, folder: string): Promise<void> {
  let [searched, found] = [0, 0];
  for (const { file, error: unreadable } of filesIn(folder)) {
    showProgress(`Searching: ${searched++} files, ${found} with certificates`);
    try {
      if (unreadable !== undefined) throw unreadable;
      await readFile(reader, file);
      found++;
    } catch (error) {
      if (!(error instanceof BioError) || error.code !== "NO_CERTIFICATE" || error.unsearched === "hides some") {
        report(reader, file, error);
      } else if (error.unsearched === "archive") {
        complain(`${file}: an archive, which was not searched`);
      }
    }
  }
  clearProgress();
  if (found === 0)
    report(reader, folder, { code: "NO_CERTIFICATE", message: "no certificate was found in this folder" });
}

export async function readAll<Entry>(paths: string[], reader: Reader<Entry>): Promise<void> {
  if (paths.length === 0 && process.stdin.isTTY) throw new Error("give a file or a folder, or pipe a file in");
  for (const path of paths.length > 0 ? paths : ["-"]) {
    if (isFolder(path)) await searchFolder(reader, path);
    else await readFile(reader, path).catch((error: unknown) => report(reader, path, error));
  }
}
