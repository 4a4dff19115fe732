// Compiles the inlined wasm. The edge builds use source-imported.ts instead.

/** A module's bytes as text; in the edge builds, the module itself. */
export type Source = string | WebAssembly.Module;

/** The bytes from 97 to 115 are letters and wasm's arithmetic. They are common, so they rank just after those below 70. */
function byteOf(rank: number): number {
  return rank < 70 || rank > 115 ? rank : rank < 89 ? rank + 27 : rank - 19;
}

/**
 * Reads the text that scripts/embed-wasm.mjs makes: digits from "#" to "~" less the backslash, one for a byte whose
 * rank is below 89 and else two. It keeps byte boundaries, and so gzips a fifth smaller than base64, and a tenth than hex.
 */
function unpack(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  let size = 0;
  for (let i = 0, high = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    const digit = code - (code < 92 ? 35 : 36);
    if (digit < 89) bytes[size++] = byteOf(high + digit);
    high = digit < 89 ? 0 : (digit - 88) * 89;
  }
  return bytes.subarray(0, size);
}

function toBytes(source: Source | BufferSource): BufferSource {
  return typeof source === "string" ? unpack(source) : (source as BufferSource);
}

export function compile(source: Source): WebAssembly.Module {
  return new WebAssembly.Module(toBytes(source));
}

export async function compileAsync(source: Source | BufferSource): Promise<WebAssembly.Module> {
  return WebAssembly.compile(toBytes(source));
}
