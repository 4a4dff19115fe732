// Prints one time into a buffer, and shows the buffer's bytes.
import { byId } from "./dom.js";
import { Asn1Time, BioError, formatTime, printTime } from "./openssl-bio/time.js";

/** No printed time holds this byte, so it shows what was left alone. */
const UNTOUCHED = 0xff;
const [time, size, format, cString, outcome, bytes] = ["time", "size", "format", "c-string", "outcome", "bytes"].map(
  byId,
);

function toCell(byte) {
  const cell = document.createElement("li");
  if (byte === UNTOUCHED) return Object.assign(cell, { className: "untouched", ariaLabel: "untouched" });
  const character = Object.assign(document.createElement("b"), {
    textContent: { 0: "\\0", 32: "␣" }[byte] ?? String.fromCharCode(byte),
  });
  cell.append(character, byte.toString(16).padStart(2, "0"));
  return cell;
}

const causeIn = ({ message }) => message.slice(message.lastIndexOf('": ') + 3);

/** What to type in place of Unix time or a printed date, or why there is no such date. A date with no zone is taken as UTC. */
function suggestionFor(typed) {
  const unix = /^\d{9,10}$/.test(typed) ? typed * 1000 : /^\d{13}$/.test(typed) ? Number(typed) : undefined;
  if (unix !== undefined) return `. If you mean Unix time, type ${Asn1Time.from(new Date(unix)).text}.`;
  for (const ending of ["", "Z", "T00:00:00Z"]) {
    try {
      return `. For that date, type ${Asn1Time.parse(typed + ending).text}.`;
    } catch (error) {
      // "2015-02-30" has the form of a date, so no other ending will mend it.
      if (error.message.startsWith("Bad ASN.1 time")) return `: ${causeIn(error)}.`;
    }
  }
  return undefined;
}

function adviceFor(typed, error) {
  // The library's own advice names its functions, which are no help here.
  const cause = /Asn1Time|new Date/.test(error.message) ? "." : `: ${causeIn(error)}.`;
  const form = "The form is year, month, day, hour, minute, second and Z, as in 150203005552Z.";
  return `That is not an ASN.1 time${suggestionFor(typed) ?? cause} ${form}`;
}

function print(out) {
  if (size.value === "" || !size.validity.valid)
    return ["error", `Choose a whole number of bytes from 0 to ${size.max}.`];
  const typed = time.value.trim();
  try {
    const length = printTime(typed, out, { format: format.value, cString: cString.checked });
    const whole = formatTime(typed, { format: format.value }).length;
    const cut = length < whole ? `\nIt was cut to fit. The whole text and its NUL need ${whole + 1} bytes.` : "";
    return ["", `${length} of ${out.length} bytes: ${new TextDecoder().decode(out.subarray(0, length))}${cut}`];
  } catch (error) {
    if (!(error instanceof BioError)) throw error;
    return ["error", error.code === "BAD_TIME" ? adviceFor(typed, error) : `${error.message}.`];
  }
}

function update() {
  const out = new Uint8Array(size.validity.valid ? Number(size.value) : 0).fill(UNTOUCHED);
  [outcome.className, outcome.textContent] = print(out);
  bytes.replaceChildren(...Array.from(out, toCell));
}

byId("time-fields").addEventListener("input", update);
// A browser may restore the controls after Back, with no input event.
addEventListener("pageshow", update);
update();
