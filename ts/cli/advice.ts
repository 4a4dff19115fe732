// Plain words for what people try first.

const OPENSSL_COMMANDS: Record<string, string> = {
  x509: "dates",
  crl: "dates",
  pkcs7: "dates",
  pkcs12: "dates",
  ocsp: "times",
  ts: "times",
  cms: "times",
  asn1parse: "times",
};

/** OpenSSL's options, and ours with one dash as it would spell them. */
const OPENSSL_OPTION =
  /^-(in|inform|out|outform|noout|text|(start|end)date|dates|dateopt|nameopt|subject|issuer|serial|checkend|respin|help|version|json|table|format)$/;
const TAKES_VALUE =
  /^-(-?checkend|-?format|-at-most|-exclude|-ignore|-password[\w-]*|passin|\w+form|dateopt|nameopt|out)$/;

function forShell(word: string): string {
  return /^[\w./:@%+=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

export function howToExclude(path: string): string {
  // A character that can't be printed or typed, such as a line end, is left to a wildcard.
  const pattern = path.replace(/[*?[\\]|^-/g, "\\$&").replace(/[\p{C}\p{Zl}\p{Zp}]/gu, "?");
  return `to pass this file over, give --exclude ${forShell(pattern)}`;
}

/** Our equivalent, if the arguments are spelled as OpenSSL's own command has them. */
export function ourSpelling(args: string[]): string | undefined {
  const beforeOperands = args.includes("--") ? args.slice(0, args.indexOf("--")) : args;
  const [first = "", ...rest] = beforeOperands.slice(args[0] === "openssl" ? 1 : 0);
  const theirs = Object.hasOwn(OPENSSL_COMMANDS, first) ? OPENSSL_COMMANDS[first] : undefined;
  const words = [first, ...rest];
  if (theirs === undefined && !words.some((word) => OPENSSL_OPTION.test(word))) return undefined;
  if (words.includes("-help")) return "openssl-bio --help";
  if (words.includes("-version")) return "openssl-bio --version";
  const valueAfter = (...names: string[]): string | undefined =>
    words.find((_, at) => names.includes(words[at - 1] ?? ""));
  const isOperand = (word: string, at: number): boolean =>
    at > 0 && !word.startsWith("-") && !TAKES_VALUE.test(words[at - 1] ?? "");
  const input = valueAfter("-in", "-respin");
  const checkend = valueAfter("-checkend", "--checkend") ?? (words.includes("-checkend") ? "SECONDS" : undefined);
  return [
    "openssl-bio",
    theirs ?? (first === "time" || first === "times" ? first : "dates"),
    ...(input === undefined ? words.filter(isOperand) : [input]).map(forShell),
    ...(checkend === undefined ? [] : ["--checkend", forShell(checkend)]),
    ...(valueAfter("-dateopt") === "iso_8601" ? ["--format", "iso8601"] : []),
    ...words.filter((word) => /^--?(json|table)$/.test(word)).map((word) => word.replace(/^-+/, "--")),
  ].join(" ");
}

/** The pipe that fetches a server's certificates, if `name` is a server's address. */
function pipeFor(name: string): string | undefined {
  const [, scheme, host, port] = /^(https:\/\/)?(\w[\w.-]*|\[[\da-f:]+\])(?::(\d{1,5}))?(?:\/\S*)?$/i.exec(name) ?? [];
  if (host === undefined || (scheme === undefined && port === undefined)) return undefined;
  return `openssl s_client -connect ${forShell(`${host}:${port ?? 443}`)} -showcerts </dev/null | openssl-bio dates`;
}

export function inPlainWords(file: string, { code, message }: NodeJS.ErrnoException): string {
  if (code === "EACCES" || code === "EPERM") return "no permission to read it";
  if (code === "ELOOP") return "its symbolic links lead in a circle, or are too many to follow";
  if (code !== "ENOENT" && code !== "ENOTDIR") return message;
  const pipe = pipeFor(file);
  return pipe === undefined ? "no such file or folder" : `this command reads files, not servers. Try: ${pipe}`;
}
