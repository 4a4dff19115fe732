import { Buffer } from "node:buffer";
import { type BigIntStats, createReadStream, lstatSync, openSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, normalize, sep } from "node:path";
import process from "node:process";
import { namesIn, realPath, targetOf, toSystem } from "./paths.js";

export const LARGEST_INPUT: number = 256 * 1024 * 1024;
/** One more than the library takes, so that it does the refusing and an endless input ends. */
const ENOUGH = LARGEST_INPUT + 1;

export async function readInput(file: string): Promise<Buffer> {
  const size = file === "-" ? undefined : statSync(toSystem(file)).size;
  if (size !== undefined && size >= ENOUGH) return Buffer.alloc(ENOUGH);
  // A pipe or a device has no size, and may have no end.
  if (size) return readFileSync(toSystem(file));
  const chunks: Uint8Array[] = [];
  let total = 0;
  // Opened first, since Bun's streams take no path in bytes.
  const stream = file === "-" ? process.stdin : createReadStream("", { fd: openSync(toSystem(file), "r") });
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
  return `${dev}:${ino || realPath(path)}`;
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
  /** Its path from the folder that is searched, with a slash in front. */
  inFolder: string;
  error?: unknown;
  /** The name under which the same file has come before. */
  sameAs?: string | undefined;
}

/** `inFolder` is the path from the folder that is searched, with a slash in front. */
export type IsExcluded = (path: string, inFolder: string) => boolean;

/** The system follows 40 links at most, and this any number. Returns undefined for a cycle, which has no file behind it. */
function endOfLinks(path: string): string | undefined {
  const seen = new Set<string>();
  for (let next = path; ; ) {
    const folder = realPath(dirname(next));
    const real = join(folder, basename(next));
    if (!isLink(real)) return real;
    if (seen.has(real)) return undefined;
    seen.add(real);
    const target = targetOf(real);
    next = isAbsolute(target) ? target : folder + sep + target;
  }
}

/** A path that the system can open, for what `path` leads to. */
function reach(path: string): { path: string; stats: BigIntStats } {
  try {
    return { path, stats: statsOf(path) };
  } catch (error) {
    const end = (error as NodeJS.ErrnoException).code === "ELOOP" ? endOfLinks(path) : undefined;
    if (end === undefined) throw error;
    return { path: end, stats: statsOf(end) };
  }
}

type Path = { path: string; inFolder: string };

/** OpenSSL's folders of trust have a link such as 002c0b4f.0 beside each better name. */
const HASH_LINK = /^[\da-f]{8}\.r?\d+$/;

/** The regular files in a folder and below it. Each comes first under its own name, if it has one there. */
export function* filesIn(folder: string, isExcluded: IsExcluded): Generator<Member> {
  const top = prefixOf(folder);
  const firstNames = new Map<string, string>();
  const links: Path[] = [];
  const hashLinks: Path[] = [];

  function* visitMembers({ path, inFolder }: Path): Generator<Member> {
    for (const name of namesIn(path)) {
      const child = (path === folder ? top : path + sep) + name;
      // A file named "-" must not be taken for standard input.
      const member = { path: child === "-" ? "./-" : child, inFolder: `${inFolder}/${name}` };
      if (isExcluded(member.path, member.inFolder)) continue;
      if (isLink(member.path)) (HASH_LINK.test(name) ? hashLinks : links).push(member);
      else yield* visit(member);
    }
  }

  function* visit({ path: given, inFolder }: Path): Generator<Member> {
    try {
      const { path, stats } = reach(given);
      const identity = identityOf(path, stats);
      const sameAs = firstNames.get(identity);
      if (sameAs === undefined) firstNames.set(identity, path);
      if (stats.isFile()) yield { file: path, inFolder, sameAs };
      if (stats.isDirectory() && sameAs === undefined) yield* visitMembers({ path, inFolder });
    } catch (error) {
      yield { file: given, inFolder, error };
    }
  }

  for (let next: Path | undefined = { path: folder, inFolder: "" }; next; next = links.shift() ?? hashLinks.shift()) {
    yield* visit(next);
  }
}

function isLink(path: string): boolean {
  try {
    return lstatSync(toSystem(path)).isSymbolicLink();
  } catch {
    return false;
  }
}
