import { Buffer } from "node:buffer";
import { fstatSync, writeSync } from "node:fs";
import process from "node:process";
import { clearProgress } from "./progress.js";

export const EXPIRING = 1;
export const FAILED = 2;

export interface Settings {
  format: "rfc822" | "iso8601";
  json: boolean;
}

/** Controls, stray bytes, and the invisible characters that reorder or break a line. The escapes are valid in JSON too. */
export function harmless(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Surrogate}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function nameOf(file: string): string {
  return file === "-" ? "standard input" : file;
}

export function toLines(fields: (readonly [string, unknown])[]): string {
  return fields.map(([name, value]) => `${name}=${harmless(String(value ?? "NONE"))}\n`).join("");
}

const STANDARD_OUTPUT = 1;

let outputIsGone = false;
let isFile: boolean | undefined;

function loseOutput(error: NodeJS.ErrnoException): void {
  if (error.code !== "EPIPE" && !outputIsGone) {
    complain(`can't write the output: ${error.message}`);
    process.exitCode = FAILED;
  }
  outputIsGone = true;
}

/** Node's stream takes a short write to a file for a whole one. Only the next write says why it was short. */
function writeAll(bytes: Uint8Array): void {
  try {
    for (let written = 0; written < bytes.length; ) written += writeSync(STANDARD_OUTPUT, bytes, written);
  } catch (error) {
    loseOutput(error as NodeJS.ErrnoException);
  }
}

export function print(text: string): void {
  clearProgress();
  if (outputIsGone) return;
  isFile ??= fstatSync(STANDARD_OUTPUT).isFile();
  if (isFile) writeAll(Buffer.from(`${text}\n`));
  else process.stdout.write(`${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2).split("\n").map(harmless).join("\n"));
}

export function complain(message: string): void {
  clearProgress();
  process.stderr.write(`openssl-bio: ${harmless(message)}\n`);
}

/** After `| head` has gone the work goes on, so that the exit status still tells the truth. */
export function ignoreClosedPipes(): void {
  process.stderr.on("error", () => undefined);
  process.stdout.on("error", loseOutput);
}
