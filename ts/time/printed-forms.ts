// Rearranges a date that people read into ASN.1 text. OpenSSL then judges its fields.
import { TIME_TEXT_MAX } from "../generated/abi.js";
import { BioError } from "../runtime/error.js";
import { quote } from "../runtime/messages.js";
import { unixAdvice } from "./bad-time.js";

const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec";

/** What OpenSSL prints for a year before 1000. In any other form, "25" may mean 2025. */
const OWN_SHORT_YEAR = /^([A-Z][a-z]{2} [ \d]\d [\d:.]+ (0|[1-9]\d*) GMT|(?=.{4}-) +(0|[1-9]\d*)-\S+ \S+Z)$/;

function matchForm(text: string): Partial<Record<string, string>> | undefined {
  const [month, year] = [`(?<name>${MONTHS.replaceAll(" ", "|")})`, "(?<year>\\d{1,4})"];
  const clock = "(?<hour>\\d\\d):(?<minute>\\d\\d)(:(?<second>\\d\\d)(?<fraction>[.,]\\d+)?)?";
  const zone = " ?(z|utc?|gmt|(utc|gmt)?(?<sign>[+-])(?<hours>[01]\\d|2[0-3])(:?(?<minutes>[0-5]\\d))?( utc)?)";
  const weekday = "((mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?";
  const forms = [
    `${year}-(?<month>\\d\\d)-(?<day>\\d\\d)[t ]${clock}${zone}`,
    `${weekday}${month} (?<day>\\d\\d?) ${clock} ${year}${zone}`, // OpenSSL
    `${weekday}${month} (?<day>\\d\\d?) ${clock}${zone} ${year}`, // date and keytool
    `${weekday}(?<day>\\d\\d?)[ -]${month}[ -]${year} ${clock}${zone}`, // HTTP and mail
  ];
  for (const form of forms) {
    const match = new RegExp(`^${form}$`).exec(text);
    if (match !== null) return match.groups;
  }
  return undefined;
}

/** A GeneralizedTime for the clock's reading, and the seconds by which that clock is ahead of UTC. */
export interface LocalTime {
  text: string;
  offset: number;
}

function causeOf(text: string): string {
  if (/^\d{4}-\d\d-\d\d$/.test(text)) return "it needs a time of day and a zone (end it with Z for UTC)";
  if (matchForm(`${text} gmt`) !== undefined) return "it needs a zone (end it with Z for UTC)";
  if (/^\d{10,14}\D/.test(text)) return "ASN.1 text belongs in Asn1Time.from";
  return unixAdvice(text) ?? 'expected "Feb  3 00:55:52 2015 GMT" or "2015-02-03T00:55:52Z"';
}

export function readPrintedForm(given: string): LocalTime {
  // Without a label, such as "notAfter=" or "Not After : ".
  const bare = given.length > 2 * TIME_TEXT_MAX ? "" : given.replace(/^[\s*]*[a-z][a-z ]*(=|: ?)/i, "").trimEnd();
  const text = bare.trim().replace(/\s+/g, " ").toLowerCase();
  const fields = matchForm(text);
  const refusal = (cause: string): BioError => new BioError("BAD_TIME", `Can't parse ${quote(given)}: ${cause}`);
  if (fields === undefined) throw refusal(causeOf(text));
  const { year = "", name = "", month = MONTHS.indexOf(name) / 4 + 1, day, hour, minute, second = "00" } = fields;
  const { fraction = "", sign, hours = 0, minutes = 0 } = fields;
  if (year.length < 4 && !OWN_SHORT_YEAR.test(name === "" ? bare : bare.trim())) {
    throw refusal(`the year ${year} is ambiguous: expected four digits`);
  }
  const date = year.padStart(4, "0") + `${month}`.padStart(2, "0") + `${day}`.padStart(2, "0");
  return {
    text: `${date}${hour}${minute}${second}${fraction.replace(",", ".")}Z`,
    offset: (sign === "-" ? -60 : 60) * (Number(hours) * 60 + Number(minutes)),
  };
}
