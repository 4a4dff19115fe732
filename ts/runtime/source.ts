// Compiles the inlined wasm. The edge builds use source-imported.ts instead.

/** A module's bytes in hex, or a function that gives them; in the edge builds, the module itself. */
export type Source = string | (() => BufferSource) | WebAssembly.Module;

type FromHex = (hex: string) => Uint8Array<ArrayBuffer>;

function fromHex(hex: string): Uint8Array<ArrayBuffer> {
  const native = (Uint8Array as { fromHex?: FromHex }).fromHex?.(hex) ?? globalThis.Buffer?.from(hex, "hex");
  if (native !== undefined) return native;
  const bytes = new Uint8Array(hex.length / 2);
  const digit = (index: number): number => (hex.charCodeAt(index) % 39) - 9;
  for (let i = 0; i < bytes.length; i++) bytes[i] = digit(2 * i) * 16 + digit(2 * i + 1);
  return bytes;
}

function toBytes(source: Source | BufferSource): BufferSource {
  if (typeof source === "string") return fromHex(source);
  return typeof source === "function" ? source() : (source as BufferSource);
}

export function compile(source: Source): WebAssembly.Module {
  return new WebAssembly.Module(toBytes(source));
}

export async function compileAsync(source: Source | BufferSource): Promise<WebAssembly.Module> {
  return WebAssembly.compile(toBytes(source));
}
