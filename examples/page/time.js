import { BioError, printTime } from "./openssl-bio/time.js";

/** No printed time holds this byte, so it shows what was left alone. */
const UNTOUCHED = 0xff;
const [time, size, format, cString, outcome, bytes] = ["time", "size", "format", "c-string", "outcome", "bytes"].map(
  (id) => document.getElementById(id),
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

function print(out) {
  if (size.value === "" || !size.validity.valid)
    return ["error", `Choose a whole number of bytes from 0 to ${size.max}.`];
  try {
    const length = printTime(time.value.trim(), out, { format: format.value, cString: cString.checked });
    return ["", `${length} of ${out.length} bytes: ${new TextDecoder().decode(out.subarray(0, length))}`];
  } catch (error) {
    if (!(error instanceof BioError)) throw error;
    return ["error", `${error.code}: ${error.message}`];
  }
}

function update() {
  const out = new Uint8Array(size.validity.valid ? Number(size.value) : 0).fill(UNTOUCHED);
  [outcome.className, outcome.textContent] = print(out);
  bytes.replaceChildren(...Array.from(out, toCell));
}

document.getElementById("time-fields").addEventListener("input", update);
update();
