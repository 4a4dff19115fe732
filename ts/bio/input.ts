import { checkBytes, LARGEST_SIZE } from "../runtime/arguments.js";
import { BioError } from "../runtime/error.js";
import { utf8Encoder } from "../runtime/text.js";
import { isWasmView } from "./module.js";

function encode(text: string, name: string): Uint8Array {
  // TextEncoder would put U+FFFD in its place.
  if (/\p{Surrogate}/u.test(text)) throw new BioError("BAD_TEXT", `${name} holds half of a surrogate pair`);
  return utf8Encoder().encode(text);
}

/** A caller's data as bytes that stay valid while linear memory grows. */
export function toInput(data: unknown, name = "data"): Uint8Array {
  const bytes = typeof data === "string" ? encode(data, name) : checkBytes(data, name, "a Uint8Array or a string");
  if (bytes.length > LARGEST_SIZE) throw new BioError("INPUT_TOO_LARGE", `${name} must be smaller than 2 GiB`);
  return isWasmView(bytes) ? new Uint8Array(bytes) : bytes;
}
