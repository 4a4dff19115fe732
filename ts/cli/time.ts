import { Asn1Time, BioError, formatTime } from "../certificates.js";
import { complain, FAILED, print, printJson, type Settings } from "./output/print.js";

function toTime(input: string): Asn1Time {
  // The library's advice for these is about Date, which a shell doesn't have.
  const [, seconds, milliseconds] = /^@?(\d{10})(\d{3})?$/.exec(input) ?? [];
  if (seconds !== undefined) {
    const iso = Asn1Time.from(new Date(Number(seconds) * 1000)).toJSON();
    const unit = milliseconds === undefined ? "seconds" : "milliseconds";
    throw new BioError("BAD_TIME", `"${input}" is no ASN.1 time. If it is Unix ${unit}, give ${iso}`);
  }
  // ASN.1 text has no colon and no T, and every form that parse reads has one of them.
  return /[:=]|^\d{4}-|^\d{8}T/i.test(input) ? Asn1Time.parse(input) : Asn1Time.from(input);
}

/** A date that was pasted without quotes arrives as several words. */
function rejoined(words: string[]): string[] {
  try {
    return words.length > 1 && Asn1Time.parse(words.join(" ")) ? [words.join(" ")] : words;
  } catch {
    return words;
  }
}

export function time(values: string[], { format, json }: Settings): number {
  const rows: object[] = [];
  let status = 0;
  for (const input of rejoined(values)) {
    try {
      const value = toTime(input);
      const printed = formatTime(value, { format });
      rows.push({ input, type: value.type, text: value.text, printed, iso: value });
      if (!json) print(printed);
    } catch (error) {
      if (!(error instanceof BioError)) throw error;
      rows.push({ input, error: { code: error.code, message: error.message } });
      complain(error.message);
      status = FAILED;
    }
  }
  if (json) printJson(rows);
  return status;
}
