import { Asn1Time, BioError, formatTime } from "../certificates.js";
import { complain, FAILED, print, printJson, type Settings } from "./output.js";

export function time(values: string[], { format, json }: Settings): number {
  const rows: object[] = [];
  let status = 0;
  for (const input of values) {
    try {
      // ASN.1 text has no colon, and every form that parse reads has one.
      const value = /:|^\d{4}-/.test(input) ? Asn1Time.parse(input) : Asn1Time.from(input);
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
