// The patterns of --exclude. None is matched against the way a folder was spelt.
import { basename, dirname, sep } from "node:path";
import { toRegExp } from "../glob.js";
import { type IsExcluded, isFolder } from "./files.js";
import { realPath } from "./paths.js";

export interface Exclusions {
  /** For the members of a folder that is searched. */
  within(folder: string): IsExcluded;
  /** For a path on the command line, as when the shell has put node_modules in the place of "*". */
  hasOperand(path: string): boolean;
}

interface Rule {
  /** For a path from the searched folder, with a slash in front. */
  inFolder: RegExp;
  /** It is one name, such as "*.key". */
  isName: boolean;
  onlyFolders: boolean;
  /** If it spells out a path, such as "./top/old": the real path of the folder "./top", and a pattern for "/old". */
  spelt: { folder: string; rest: RegExp } | undefined;
}

/** The folders in front of a pattern's last name, up to the first wildcard. */
const SPELT_OUT = /^(?=(?:\.?\/)?[^*?[\\/]+(?:\/|$))((?:[^*?[\\/]*\/)+)(.+)$/s;

/** With slashes, and with none at its end. */
function canonical(folder: string): string | undefined {
  try {
    return realPath(folder).replaceAll(sep, "/").replace(/\/$/, "");
  } catch {
    return undefined;
  }
}

function toRule(pattern: string): Rule {
  const glob = pattern.replace(/\/+$/, "");
  const [, start = "", rest] = SPELT_OUT.exec(glob) ?? [];
  // In "./*/a.crt", the only thing spelt out is the dot.
  const folder = rest === undefined || /^\.\/[^/]*[*?[]/.test(glob) ? undefined : canonical(start);
  return {
    inFolder: toRegExp(/^\.?\//.test(glob) ? glob.replace(/^\./, "") : `/**/${glob}`, "path"),
    isName: !glob.includes("/"),
    onlyFolders: pattern.endsWith("/"),
    spelt: folder === undefined ? undefined : { folder, rest: toRegExp(`/${rest}`, "path") },
  };
}

function isSpeltOut({ spelt }: Rule, path: string): boolean {
  return spelt !== undefined && path.startsWith(spelt.folder) && spelt.rest.test(path.slice(spelt.folder.length));
}

export function excluding(patterns: string[]): Exclusions {
  if (patterns.some((pattern) => /^\.?\/*$/.test(pattern) || pattern.includes("[[:")))
    throw new Error("--exclude takes a name or a path, which may hold *, **, ? and [a-z]");
  const rules = patterns.map(toRule);
  const applying = (path: string) => (rule: Rule) => !rule.onlyFolders || isFolder(path);
  return {
    within(folder) {
      const top = canonical(folder);
      return (path, inFolder) =>
        rules.filter((rule) => rule.inFolder.test(inFolder) || isSpeltOut(rule, top + inFolder)).some(applying(path));
    },
    hasOperand(operand) {
      if (rules.length === 0) return false;
      const real = canonical(operand);
      // The working folder, and those above it, are meant even if a pattern has their name.
      if (`${canonical(".")}/`.startsWith(`${real}/`)) return false;
      const hasName = !/^\.{1,2}$/.test(basename(operand));
      const path = hasName ? `${canonical(dirname(operand))}/${basename(operand)}` : `${real}`;
      const matches = (rule: Rule): boolean =>
        rule.isName ? rule.inFolder.test(`/${basename(path)}`) : isSpeltOut(rule, path);
      return rules.filter(matches).some(applying(operand));
    },
  };
}
