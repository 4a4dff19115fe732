// The forms in which a header may hold a certificate. Each takes its DER.
import { toPem } from "./der.js";
import { base64 } from "./forms.js";

const withLineEnds = (ending) => (der) => toPem(der).trim().replaceAll("\n", ending);

export const HEADER_VALUES = {
  "PEM with spaces": withLineEnds(" "),
  "PEM with tabs": withLineEnds("\t"),
  "folded PEM": withLineEnds("\n\t"),
  "escaped PEM": (der) => encodeURIComponent(toPem(der)),
  "escaped PEM in quotes": (der) => `"${encodeURIComponent(toPem(der))}"`,
  base64,
  "RFC 9440": (der) => `:${base64(der)}:`,
  "escaped base64": (der) => encodeURIComponent(base64(der)),
  "base64 in quotes": (der) => `"${base64(der)}"`,
  hex: (der) => der.toString("hex").toUpperCase(),
  "base64 of PEM": (der) => base64(toPem(der)),
};
