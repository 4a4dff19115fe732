// A file's name is bytes, which need not be UTF-8. As in Python, each stray byte is kept as a lone surrogate.
import { Buffer, isUtf8 } from "node:buffer";
import { readdirSync, readlinkSync, realpathSync } from "node:fs";

const STRAY_BYTES = 0xdc00;
const LONGEST_CHARACTER = 4;

function fromSystem(name: Buffer): string {
  if (isUtf8(name)) return name.toString();
  let text = "";
  for (let at = 0; at < name.length; ) {
    let size = 1;
    while (size <= LONGEST_CHARACTER && !isUtf8(name.subarray(at, at + size))) size++;
    const isStray = size > LONGEST_CHARACTER;
    text += isStray ? String.fromCharCode(STRAY_BYTES + name.readUInt8(at)) : name.toString("utf8", at, at + size);
    at += isStray ? 1 : size;
  }
  return text;
}

export function toSystem(path: string): Buffer | string {
  const parts = path.split(/(\p{Surrogate})/u);
  if (parts.length === 1) return path;
  const isStray = (index: number): boolean => index % 2 === 1;
  return Buffer.concat(
    parts.map((part, index) => (isStray(index) ? Buffer.of(part.charCodeAt(0) - STRAY_BYTES) : Buffer.from(part))),
  );
}

export function namesIn(folder: string): string[] {
  // Bun gives plain Uint8Arrays, and Deno strings.
  const names = readdirSync(toSystem(folder), { encoding: "buffer" });
  return names.map((name) => fromSystem(Buffer.from(name))).sort();
}

export function realPath(path: string): string {
  return fromSystem(Buffer.from(realpathSync.native(toSystem(path), { encoding: "buffer" })));
}

export function targetOf(link: string): string {
  return fromSystem(Buffer.from(readlinkSync(toSystem(link), { encoding: "buffer" })));
}

/** An argument arrives with U+FFFD for its stray bytes. This gives every path that it may have been. */
export function pathsMeantBy(argument: string): string[] {
  const [, folder = "", name, rest = ""] = /^([^\ufffd]*\/)?([^/]*\ufffd[^/]*)(.*)$/s.exec(argument) ?? [];
  if (name === undefined) return [argument];
  const matchesIn = (parent: string, wanted: string, tail: string): string[] => {
    const [, next, further = ""] = /^\/+([^/]+)(.*)$/s.exec(tail) ?? [];
    const names = wanted.includes("\ufffd") ? namesIn(parent || ".") : [wanted];
    const paths = names.filter((each) => toSystem(each).toString() === wanted).map((each) => parent + each);
    return next === undefined ? paths : paths.flatMap((path) => matchesIn(`${path}/`, next, further));
  };
  try {
    const paths = matchesIn(folder, name, rest);
    return paths.length > 0 ? paths : [argument];
  } catch {
    // Reading the argument as it stands then reports the fault.
    return [argument];
  }
}
