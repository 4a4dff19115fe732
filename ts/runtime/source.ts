// Where the wasm comes from in the default build. The edge builds use source-imported.ts instead.
import { WASM_HEX } from "../generated/wasm.js";

type FromHex = (hex: string) => Uint8Array<ArrayBuffer>;

// Hex, not base64: it keeps byte boundaries, so it is 5 KB smaller once gzipped.
function inlinedBytes(): Uint8Array<ArrayBuffer> {
  const native = (Uint8Array as { fromHex?: FromHex }).fromHex?.(WASM_HEX) ?? globalThis.Buffer?.from(WASM_HEX, "hex");
  if (native !== undefined) return native;
  const bytes = new Uint8Array(WASM_HEX.length / 2);
  const digit = (index: number): number => (WASM_HEX.charCodeAt(index) % 39) - 9;
  for (let i = 0; i < bytes.length; i++) bytes[i] = digit(2 * i) * 16 + digit(2 * i + 1);
  return bytes;
}

export function builtInModule(): WebAssembly.Module {
  return new WebAssembly.Module(inlinedBytes());
}

export async function compileModule(bytes: BufferSource = inlinedBytes()): Promise<WebAssembly.Module> {
  return WebAssembly.compile(bytes);
}
