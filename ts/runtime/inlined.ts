// Decodes inlined wasm, which is in hex. The Node build uses node/inlined.ts instead.

type FromHex = (hex: string) => Uint8Array<ArrayBuffer>;

export function decodeInlined(hex: string): Uint8Array<ArrayBuffer> {
  const native = (Uint8Array as { fromHex?: FromHex }).fromHex?.(hex) ?? globalThis.Buffer?.from(hex, "hex");
  if (native !== undefined) return native;
  const bytes = new Uint8Array(hex.length / 2);
  const digit = (index: number): number => (hex.charCodeAt(index) % 39) - 9;
  for (let i = 0; i < bytes.length; i++) bytes[i] = digit(2 * i) * 16 + digit(2 * i + 1);
  return bytes;
}
