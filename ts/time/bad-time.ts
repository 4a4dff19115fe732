// Explains a time that was refused. It never decides: OpenSSL does.
import { TIME_TEXT_MAX } from "../generated/abi.js";
import { BioError } from "../runtime/error.js";
import { quote } from "../runtime/messages.js";

function fieldFault(digits: string, yearDigits: number): string | undefined {
  const short = Number(digits.slice(0, yearDigits));
  const year = yearDigits === 4 ? short : short + (short < 50 ? 2000 : 1900);
  const [month = 0, day = 0, hour = 0, minute = 0, second = 0] = (digits.slice(yearDigits).match(/../g) ?? []).map(
    Number,
  );
  if (month < 1 || month > 12) return `there is no month ${month}`;
  // Moved by whole leap cycles, clear of the years that Date takes for 19xx.
  if (day < 1 || day > new Date(Date.UTC(year + 400, month, 0)).getUTCDate()) {
    return month === 2 && day === 29
      ? `there is no 29 February ${year}: it is not a leap year`
      : `there is no day ${day} in month ${month}`;
  }
  if (hour > 23) return `there is no hour ${hour}`;
  if (minute > 59) return `there is no minute ${minute}`;
  return second > 59 ? `there is no second ${second} (OpenSSL takes no leap seconds)` : undefined;
}

/** 14 digits are a GeneralizedTime that lacks its zone, and 12 a UTCTime. */
export function unixAdvice(text: string): string | undefined {
  if (/^\d{9,10}$/.test(text)) return "for Unix seconds, pass new Date(seconds * 1000)";
  return /^\d{13}$/.test(text) ? "for Unix milliseconds, pass new Date(milliseconds)" : undefined;
}

function causeOf(text: string): string {
  if (text === "") return "it is empty";
  if (text.length > TIME_TEXT_MAX) return `it is longer than ${TIME_TEXT_MAX} characters`;
  if (text.includes("\0")) return "it holds a NUL";
  if (/[^\0-\x7f]/.test(text)) return "it holds a non-ASCII character";
  if (/^ *\d{1,4}-\d\d-\d\d|\d:\d\d/.test(text)) return "an ISO 8601 or printed date belongs in Asn1Time.parse";
  if (/\s/.test(text)) return "it holds white space";

  const [, digits = "", fraction, zone = ""] = /^(\d{10}|\d{12}|\d{14})([.,]\d*)?(\D.*)?$/.exec(text) ?? [];
  if (digits === "") return unixAdvice(text) ?? "expected YYMMDDHHMMSSZ or YYYYMMDDHHMMSSZ";
  if (zone === "") return unixAdvice(text) ?? "it has no time zone (end it with Z)";
  if (!/^(Z|[+-]\d{4})$/.test(zone)) return "its time zone must be a capital Z, +HHMM or -HHMM";
  if (fraction !== undefined && (digits.length < 14 || !/\.\d/.test(fraction))) {
    return "a fraction needs a four-digit year, seconds, a full stop and a digit";
  }
  const fault = fieldFault(digits, digits.length === 14 ? 4 : 2);
  if (zone === "Z") {
    if (digits.length === 10) return "it has no seconds";
    // Twelve digits can also be a four-digit year with no seconds.
    if (digits.length === 12 && /^(19|20)(1[3-9]|[2-9]\d|00)/.test(digits) && !fieldFault(digits, 4)) {
      return `it has no seconds, or else ${fault}`;
    }
    return fault ?? "its text does not suit its ASN.1 type";
  }
  if (+zone.slice(1, 3) > 12) return "its offset is over 12 hours";
  if (+zone.slice(3) > 59) return "its offset has over 59 minutes";
  return fault ?? "OpenSSL applies an offset only within the years 1900 to 9999";
}

export function badTime(text: string): BioError {
  return new BioError("BAD_TIME", `Bad ASN.1 time ${quote(text)}: ${causeOf(text)}`);
}
