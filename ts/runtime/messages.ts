// Parts of errors that several rooms share.
import { BioError } from "./error.js";

/** Quotes a user's text for a message: short, and harmless in a terminal or a page. */
export function quote(text: string): string {
  const shown = text
    .slice(0, 48)
    .replace(/[^ -~]|["<>&\\]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return `"${shown}${text.length > 48 ? "..." : ""}"`;
}

export function tooSmall(required: number, what = "The buffer is too small"): BioError {
  return new BioError("BUFFER_TOO_SMALL", `${what}: ${required} bytes are needed`, { required });
}
