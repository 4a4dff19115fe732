import { Buffer } from "node:buffer";
import { createReadStream, readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";

/** One more than the library takes, so that it does the refusing and an endless input ends. */
const ENOUGH = 256 * 1024 * 1024 + 1;

export async function readInput(file: string): Promise<Uint8Array> {
  const size = file === "-" ? undefined : statSync(file).size;
  if (size !== undefined && size >= ENOUGH) return new Uint8Array(ENOUGH);
  const highWaterMark = Math.min(size || 1 << 16, 1 << 20);
  const chunks: Uint8Array[] = [];
  let total = 0;
  for await (const chunk of file === "-" ? process.stdin : createReadStream(file, { highWaterMark })) {
    chunks.push(chunk);
    total += chunk.length;
    if (total >= ENOUGH) break;
  }
  return Buffer.concat(chunks);
}

export function isFolder(path: string): boolean {
  try {
    return path !== "-" && statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** A file to read, or a path that could not be looked at. */
export interface Member {
  file: string;
  error?: unknown;
}

/** OpenSSL's folders of trust have a link such as 002c0b4f.0 beside each better name. */
const HASH_LINK = /[\\/][\da-f]{8}\.r?\d+$/;

/** The regular files in a folder and below it, each once however many links lead to it, under its own name if it has one there. */
export function* filesIn(folder: string): Generator<Member> {
  const visited = new Set<string>();
  const links: string[] = [];
  const hashLinks: string[] = [];

  function* visit(path: string): Generator<Member> {
    try {
      const stats = statSync(path, { bigint: true });
      const identity = `${stats.dev}:${stats.ino || realpathSync(path)}`;
      if (visited.has(identity)) return;
      visited.add(identity);
      if (stats.isFile()) yield { file: path };
      const entries = stats.isDirectory() ? readdirSync(path, { withFileTypes: true }) : [];
      for (const entry of entries.sort((first, second) => (first.name < second.name ? -1 : 1))) {
        const child = join(path, entry.name);
        if (!entry.isSymbolicLink()) yield* visit(child);
        else (HASH_LINK.test(child) ? hashLinks : links).push(child);
      }
    } catch (error) {
      // A link that leads only to itself has no file behind it.
      if ((error as NodeJS.ErrnoException).code !== "ELOOP") yield { file: path, error };
    }
  }

  // A file named "-" must not be taken for standard input.
  for (let path: string | undefined = folder; path !== undefined; path = links.shift() ?? hashLinks.shift()) {
    for (const member of visit(path)) yield member.file === "-" ? { ...member, file: "./-" } : member;
  }
}
