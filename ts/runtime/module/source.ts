// Compiles the inlined wasm. The edge builds use source-imported.ts instead.

/** A module's bytes as text; in the edge builds, the module itself. */
export type Source = string | WebAssembly.Module;

/**
 * Reads the text that scripts/embed-wasm.mjs makes: digits from " " to "}" less the quote and the backslash, one for a byte
 * below 90 and else two. It keeps byte boundaries, and so gzips a fifth smaller than base64, and a tenth than hex.
 */
function unpack(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  let size = 0;
  for (let i = 0, high = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    const digit = code - (code < 34 ? 32 : code < 92 ? 33 : 34);
    if (digit < 90) bytes[size++] = high + digit;
    high = digit < 90 ? 0 : (digit - 89) * 90;
  }
  return bytes.subarray(0, size);
}

export function compile(source: Source): WebAssembly.Module {
  return new WebAssembly.Module(unpack(source as string));
}

export function compileAsync(source: Source): Promise<WebAssembly.Module> {
  return WebAssembly.compile(unpack(source as string));
}
