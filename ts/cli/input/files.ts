import { Buffer } from "node:buffer";
import { type BigIntStats, createReadStream, lstatSync, openSync, realpathSync, statSync } from "node:fs";
import { normalize, sep } from "node:path";
import process from "node:process";
import type { IsExcluded } from "./exclude.js";
import { namesIn, toSystem } from "./paths.js";

/** One more than the library takes, so that it does the refusing and an endless input ends. */
const ENOUGH = 256 * 1024 * 1024 + 1;

export async function readInput(file: string): Promise<Buffer> {
  const size = file === "-" ? undefined : statSync(toSystem(file)).size;
  if (size !== undefined && size >= ENOUGH) return Buffer.alloc(ENOUGH);
  const highWaterMark = Math.min(size || 1 << 16, 1 << 20);
  const chunks: Uint8Array[] = [];
  let total = 0;
  // Opened first, since Bun's streams take no path in bytes.
  const stream =
    file === "-" ? process.stdin : createReadStream("", { fd: openSync(toSystem(file), "r"), highWaterMark });
  for await (const chunk of stream) {
    chunks.push(chunk);
    total += chunk.length;
    if (total >= ENOUGH) break;
  }
  return Buffer.concat(chunks);
}

export function isFolder(path: string): boolean {
  try {
    return path !== "-" && statSync(toSystem(path)).isDirectory();
  } catch {
    return false;
  }
}

function statsOf(path: string): BigIntStats {
  return statSync(toSystem(path), { bigint: true });
}

function identityOf(path: string, { dev, ino } = statsOf(path)): string {
  return `${dev}:${ino || realpathSync.native(toSystem(path))}`;
}

/** What goes in front of the names in a folder. Tidying "link/.." away would lead to another folder. */
function prefixOf(folder: string): string {
  const tidy = normalize(folder + sep);
  if (isFolder(tidy) && identityOf(tidy) === identityOf(folder)) return tidy === `.${sep}` ? "" : tidy;
  return folder.endsWith(sep) ? folder : folder + sep;
}

/** A file to read, or a path that could not be looked at. */
export interface Member {
  file: string;
  error?: unknown;
}

/** OpenSSL's folders of trust have a link such as 002c0b4f.0 beside each better name. */
const HASH_LINK = /^[\da-f]{8}\.r?\d+$/;

/** The regular files in a folder and below it, each once however many links lead to it, under its own name if it has one there. */
export function* filesIn(folder: string, isExcluded: IsExcluded): Generator<Member> {
  const top = prefixOf(folder);
  const visited = new Set<string>();
  const links: string[] = [];
  const hashLinks: string[] = [];

  function* visitMembers(path: string): Generator<Member> {
    for (const name of namesIn(path)) {
      const child = (path === folder ? top : path + sep) + name;
      const inFolder = `/${child.slice(top.length).replaceAll(sep, "/")}`;
      // A file named "-" must not be taken for standard input.
      const member = child === "-" ? "./-" : child;
      if (isExcluded(child, inFolder, () => isFolder(member))) continue;
      if (isLink(member)) (HASH_LINK.test(name) ? hashLinks : links).push(member);
      else yield* visit(member);
    }
  }

  function* visit(path: string): Generator<Member> {
    try {
      const stats = statsOf(path);
      const identity = identityOf(path, stats);
      if (visited.has(identity)) return;
      visited.add(identity);
      if (stats.isFile()) yield { file: path };
      if (stats.isDirectory()) yield* visitMembers(path);
    } catch (error) {
      // A link that leads only to itself has no file behind it.
      if ((error as NodeJS.ErrnoException).code !== "ELOOP") yield { file: path, error };
    }
  }

  for (let path: string | undefined = folder; path !== undefined; path = links.shift() ?? hashLinks.shift()) {
    yield* visit(path);
  }
}

function isLink(path: string): boolean {
  try {
    return lstatSync(toSystem(path)).isSymbolicLink();
  } catch {
    return false;
  }
}
