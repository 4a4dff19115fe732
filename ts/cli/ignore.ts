// The patterns of --ignore.
import { toRegExp } from "./glob.js";
import { harmless } from "./output/print.js";

export type IsIgnored = (name: string, serialNumber: string) => boolean;

/** "db*" and "*CA*" are meant for names, but would match many serial numbers by chance. */
function mayMeanSerial(pattern: string): boolean {
  return !/[*?[]/.test(pattern) || /[\dA-F]{4}/.test(pattern.replace(/\[.+?\]/g, "?"));
}

export function ignoring(patterns: string[]): IsIgnored {
  if (patterns.includes("")) throw new Error("--ignore takes a name or a serial number, which may hold *, ? and [a-z]");
  // The table puts "..." in the middle of a long name.
  const names = patterns.map((pattern) => toRegExp(pattern.replaceAll("...", "*"), "name"));
  // `openssl x509 -text` prints a serial number as "8f:3a:5c".
  const serials = patterns
    .map((pattern) => pattern.replaceAll(":", "").toUpperCase())
    .filter(mayMeanSerial)
    .map((pattern) => toRegExp(pattern, "name"));
  // A subject has backslashes of its own, as in "O=Example\, Ltd.", so a name also matches as it stands.
  return (name, serialNumber) =>
    patterns.includes(harmless(name)) ||
    names.some((pattern) => pattern.test(harmless(name))) ||
    serials.some((pattern) => pattern.test(serialNumber));
}
