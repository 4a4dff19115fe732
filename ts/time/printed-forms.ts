// Rearranges a date that people read into ASN.1 text. OpenSSL then judges its fields.
import { TIME_TEXT_MAX } from "../generated/abi.js";
import { BioError } from "../runtime/error.js";
import { quote } from "../runtime/messages.js";
import { unixAdvice } from "./bad-time.js";

const MONTHS = "january february march april may june july august september october november december";

/** What OpenSSL prints for a year before 1000. In any other form, "25" may mean 2025. */
const OWN_SHORT_YEAR = /^([A-Z][a-z]{2} [ \d]\d [\d:.]+ (0|[1-9]\d*) GMT|(?=.{4}-) +(0|[1-9]\d*)-\S+ \S+Z)$/;
/** "notAfter=", "Not After : " or "Last-Modified:". */
const LABEL = /^[\s*]*[a-z][a-z _-]*(=|: ?)/i;
/** A comment of mail or JavaScript, a region such as "[Europe/Paris]", or Go's monotonic clock. */
const CLOSING_REMARK = /( ?\(([^()]|\([^()]*\))*\))+$|\[[a-z][\w/+-]*\]$| m=[+-][\d.]+$/;

/** Every form that is read, as patterns for text in lower case with single spaces. */
function forms(): string[] {
  const weekday = "((mon|tue|wed|thu|fri|sat|sun)[a-z]*( ?, ?| ))?";
  const day = "(?<day>\\d\\d?)";
  const month = `(?<name>${MONTHS.replace(/(\w{3})(\w*) ?/g, "$1($2)?|")}sept)`;
  const year = "(?<year>\\d{1,4})";
  const seconds = "(?<second>\\d\\d)(?<fraction>[.,]\\d+)?";
  const clock = `(?<hour>\\d\\d|\\d(?=\\S* ?[ap]m)):(?<minute>\\d\\d)(:${seconds})?( ?(?<half>[ap])m)?`;
  const offset = "(?<sign>[+-])(?<hours>[01]\\d|2[0-3])(:?(?<minutes>[0-5]\\d))?";
  // Go follows an offset with the zone's name, or with the offset again.
  const zone = ` ?(z|utc?|gmt|(utc|gmt)?${offset}( [a-z]{3,5}| \\k<sign>\\k<hours>\\k<minutes>?)?)`;
  return [
    // ISO 8601, Go, PostgreSQL    2026-06-15 14:34:56 +0200 CEST
    `${weekday}${year}-(?<month>\\d\\d)-(?<day>\\d\\d)[t ]${clock}${zone}`,
    // ISO 8601's basic form       20260615T123456Z
    `(?<year>\\d{4})(?<month>\\d\\d)(?<day>\\d\\d)t(?<hour>\\d\\d)(?<minute>\\d\\d)(${seconds})?${zone}`,
    // OpenSSL, git                Jun 15 12:34:56 2026 GMT
    `${weekday}${month} ${day} ${clock} ${year}${zone}`,
    // date, keytool               Mon Jun 15 12:34:56 PM UTC 2026
    `${weekday}${month} ${day} ${clock}${zone} ${year}`,
    // date in Britain             Mon 15 Jun 12:34:56 UTC 2026
    `${weekday}${day} ${month} ${clock}${zone} ${year}`,
    // JavaScript                  Mon Jun 15 2026 14:34:56 GMT+0200
    `${weekday}${month} ${day},? ${year}(,| at)? ${clock}${zone}`,
    // HTTP, mail, server logs     Mon, 15 Jun 2026 12:34:56 GMT
    `${weekday}${day}[ /-]${month}[ /-]${year}[ :]${clock}${zone}`,
    // Mail with a zone's name     Mon, 15 Jun 2026 08:34:56 EDT
    // Only RFC 5322 gives these names one meaning, so nothing that it forbids is taken here.
    `(?=([a-z]{3} ?, ?)?\\d+ \\w{3} \\d+ [\\d:]+ \\w+$)${weekday}${day} ${month} ${year} ${clock} (?<american>[ecmp][sd]t)`,
  ];
}

type Fields = Partial<Record<string, string>>;

function matchForm(text: string): Fields | undefined {
  for (const form of forms()) {
    const match = new RegExp(`^${form}$`).exec(text);
    if (match !== null) return match.groups;
  }
  return undefined;
}

function causeOf(text: string): string {
  if (/^\d{4}-\d\d-\d\d$/.test(text)) return "it needs a time of day and a zone (end it with Z for UTC)";
  if (matchForm(`${text} gmt`) !== undefined) return "it needs a zone (end it with Z for UTC)";
  if (matchForm(text.replace(/[a-z]{3,5}(?=( \d+)?$)/, "gmt")) !== undefined)
    return "a zone's name can have several meanings, so an offset such as +0200 is needed";
  if (/^\d{10,14}\D/.test(text)) return "ASN.1 text belongs in Asn1Time.from";
  return unixAdvice(text) ?? 'expected "Feb  3 00:55:52 2015 GMT" or "2015-02-03T00:55:52Z"';
}

/** The seconds by which the clock is ahead of UTC. */
function offsetOf({ sign, hours = "0", minutes = "0", american }: Fields): number {
  if (american === undefined) return (sign === "-" ? -60 : 60) * (Number(hours) * 60 + Number(minutes));
  const zonesWest = "ecmp".indexOf(american.charAt(0));
  return -3600 * (zonesWest + (american.charAt(1) === "d" ? 4 : 5));
}

function twoDigits(value: number | string | undefined): string {
  return `${value}`.padStart(2, "0");
}

/** A GeneralizedTime for the clock's reading, and the seconds by which that clock is ahead of UTC. */
export interface LocalTime {
  text: string;
  offset: number;
}

export function readPrintedForm(given: string): LocalTime {
  const bare = given.length > 2 * TIME_TEXT_MAX ? "" : given.replace(LABEL, "").trimEnd();
  const text = bare.trim().replace(/\s+/g, " ").toLowerCase().replace(CLOSING_REMARK, "");
  const fields = matchForm(text);
  const refusal = (cause: string): BioError => new BioError("BAD_TIME", `Can't parse ${quote(given)}: ${cause}`);
  if (fields === undefined) throw refusal(causeOf(text));
  const { year = "", name = "", day, minute, second = "00", fraction = "", half } = fields;
  if (year.length < 4 && !OWN_SHORT_YEAR.test(name === "" ? bare : bare.trim())) {
    throw refusal(`the year ${year} is ambiguous: expected four digits`);
  }
  const month = fields.month ?? MONTHS.split(" ").findIndex((full) => full.startsWith(name)) + 1;
  const shownHour = Number(fields.hour);
  if (half !== undefined && (shownHour < 1 || shownHour > 12)) throw refusal("with AM or PM, the hour is from 1 to 12");
  const hour = half === undefined ? shownHour : (shownHour % 12) + (half === "p" ? 12 : 0);
  const digits = year.padStart(4, "0") + [month, day, hour, minute, second].map(twoDigits).join("");
  return { text: `${digits}${fraction.replace(",", ".")}Z`, offset: offsetOf(fields) };
}
