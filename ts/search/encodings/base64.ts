// RFC 4648's two alphabets at once. OpenSSL's decoder knows only the first, and doesn't tell where it stopped.
import { digitValues } from "../characters.js";
import type { Alphabet } from "./alphabet.js";

const FIRST_62 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

const VALUES = /* @__PURE__ */ digitValues(`${FIRST_62}+/`, `${FIRST_62}-_`);

function decodeGroups(text: Uint8Array, out: Uint8Array, progress: { end: number; size: number }): void {
  const values = VALUES;
  let { end, size } = progress;
  for (let left = Math.min((text.length - end) >> 2, ((out.length - size) / 3) | 0); left > 0; left--) {
    const high = ((values[text[end] as number] as number) << 18) | ((values[text[end + 1] as number] as number) << 12);
    const group =
      high | ((values[text[end + 2] as number] as number) << 6) | (values[text[end + 3] as number] as number);
    if (group < 0) break;
    out[size] = group >> 16;
    out[size + 1] = group >> 8;
    out[size + 2] = group;
    end += 4;
    size += 3;
  }
  progress.end = end;
  progress.size = size;
}

export const base64: Alphabet = { name: "base64", bits: 6, shortest: 16, values: VALUES, decodeGroups };
