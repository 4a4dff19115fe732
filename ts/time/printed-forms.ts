// Rearranges a date that people read into ASN.1 text. OpenSSL then judges its fields.
import { TIME_TEXT_MAX } from "../generated/abi.js";
import { BioError } from "../runtime/error.js";
import { quote } from "../runtime/messages.js";

const MONTHS = "JanFebMarAprMayJunJulAugSepOctNovDec";
const RFC_822 =
  /^(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec) +(\d\d?) (\d\d):(\d\d):(\d\d)(\.\d+)? (\d{1,4}) GMT$/;
const ISO_8601 =
  /^(\d{1,4})-(\d\d)-(\d\d)[T ](\d\d):(\d\d)(?::(\d\d)([.,]\d+)?)?(?:Z|([+-])([01]\d|2[0-3])(?::?([0-5]\d))?)$/i;

/** A GeneralizedTime for the clock's reading, and the seconds by which that clock is ahead of UTC. */
export interface LocalTime {
  text: string;
  offset: number;
}

export function readPrintedForm(given: string): LocalTime {
  const text = given.length > 2 * TIME_TEXT_MAX ? "" : given.trim();
  const printed = RFC_822.exec(text);
  if (printed !== null) {
    const [, name = "", day = "", hour, minute, second, fraction = "", year = ""] = printed;
    const month = String(MONTHS.indexOf(name) / 3 + 1);
    const date = year.padStart(4, "0") + month.padStart(2, "0") + day.padStart(2, "0");
    return { text: `${date}${hour}${minute}${second}${fraction}Z`, offset: 0 };
  }
  const iso = ISO_8601.exec(text);
  // Only OpenSSL's own form, padded with spaces, has a short year; in any other "25" may mean 2025.
  if (iso !== null && (iso[1]?.length === 4 || / .*Z$/.test(text))) {
    const [, year = "", month, day, hour, minute, second = "00", fraction = "", sign, hours = 0, minutes = 0] = iso;
    return {
      text: `${year.padStart(4, "0")}${month}${day}${hour}${minute}${second}${fraction.replace(",", ".")}Z`,
      offset: (sign === "-" ? -60 : 60) * (Number(hours) * 60 + Number(minutes)),
    };
  }
  let cause = 'expected "Feb  3 00:55:52 2015 GMT" or "2015-02-03T00:55:52Z"';
  if (/^\d{4}-\d\d-\d\d([T ][\d:.]+)?$/.test(text)) cause = "it needs a time of day and a zone (end it with Z for UTC)";
  if (/^\d{10}/.test(text)) cause = "ASN.1 text belongs in Asn1Time.from";
  throw new BioError("BAD_TIME", `Can't parse ${quote(given)}: ${cause}`);
}
