// The patterns of --exclude, which follow grep's and rsync's.
import { sep } from "node:path";

/** `inFolder` is the path from the folder that is searched, with a slash in front. */
export type IsExcluded = (path: string, inFolder: string, isFolder: () => boolean) => boolean;

const WILDCARDS: Record<string, string> = { "**/": "(.*/)?", "**": ".*", "*": "[^/]*", "?": "[^/]" };

function literal(character: string): string {
  return `\\u{${character.codePointAt(0)?.toString(16)}}`;
}

function translate(part: string, negation?: string, members?: string, escaped?: string): string {
  if (members === undefined) return WILDCARDS[part] ?? literal(escaped ?? part);
  return `(?!/)[${negation ? "^" : ""}${members.replace(/[^-]/gsu, literal)}]`;
}

function toRegExp(pattern: string): RegExp {
  const glob = pattern.replace(/^\.\//, "/").replace(/\/+$/, "");
  const body = glob.replace(/\*\*\/?|\[([!^]?)(.[^\]]*)\]|\\(.)|./gsu, translate);
  try {
    return new RegExp(`${glob.startsWith("/") ? "^" : "(^|/)"}${body}$`, "su");
  } catch {
    throw new Error(`the range in --exclude ${pattern} runs backwards`);
  }
}

export function excluding(patterns: string[]): IsExcluded {
  if (patterns.some((pattern) => /^\.?\/*$/.test(pattern) || pattern.includes("[[:")))
    throw new Error("--exclude takes a name or a path, which may hold *, **, ? and [a-z]");
  const rules = patterns.map((pattern) => ({ regExp: toRegExp(pattern), onlyFolders: pattern.endsWith("/") }));
  return (path, inFolder, isFolder) => {
    const slashed = path.replaceAll(sep, "/");
    // "./old" was made "/old", so a relative path gets that slash too.
    const spellings = [slashed.replace(/^(\.?\/)?/, "/"), inFolder];
    return rules.some(
      ({ regExp, onlyFolders }) => spellings.some((each) => regExp.test(each)) && (!onlyFolders || isFolder()),
    );
  };
}
