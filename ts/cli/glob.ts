// The wildcards of --exclude and --ignore.

/** "**" before a slash is any number of folders only where it is a whole name: "a**" must be followed by a slash. */
const PART = /(?<=^|\/)\*\*\/|\*\*|\[([!^]?)(.[^\]]*)\]|\\(.)|./gsu;
const IN_PATHS: Record<string, string> = { "**/": "(.*/)?", "**": ".*", "*": "[^/]*", "?": "[^/]" };
const IN_NAMES: Record<string, string> = { "**/": ".*/", "**": ".*", "*": ".*", "?": "." };

function literal(character: string): string {
  return `\\u{${character.codePointAt(0)?.toString(16)}}`;
}

/** Matches a whole text. In a path, only "**" crosses a slash. */
export function toRegExp(glob: string, text: "path" | "name"): RegExp {
  const body = glob.replace(PART, (part, negation?: string, members?: string, escaped?: string) => {
    if (members === undefined) return (text === "path" ? IN_PATHS : IN_NAMES)[part] ?? literal(escaped ?? part);
    return `(?!/)[${negation ? "^" : ""}${members.replace(/[^-]/gsu, literal)}]`;
  });
  try {
    return new RegExp(`^${body}$`, "su");
  } catch {
    throw new Error(`the range in the pattern ${glob} runs backwards`);
  }
}
