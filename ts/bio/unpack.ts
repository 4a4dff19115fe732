/**
 * Reads the text that scripts/embed-wasm.mjs makes: digits from "#" to "~" less the backslash, one for a byte
 * below 89 and else two. It is three fifths the size of hex, but slower to read, so only the largest module uses it.
 */
export function unpack(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  let size = 0;
  for (let i = 0, high = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    const digit = code - (code < 92 ? 35 : 36);
    if (digit < 89) bytes[size++] = high + digit;
    high = digit < 89 ? 0 : (digit - 88) * 89;
  }
  return bytes.subarray(0, size);
}
