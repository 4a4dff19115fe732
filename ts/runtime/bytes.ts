/**
 * A Uint8Array over an ArrayBuffer that is not shared, as `Response` and Web Crypto want it.
 * `Uint8Array<ArrayBuffer>` says the same, but only from TypeScript 5.7.
 */
export type Bytes = ReturnType<Uint8Array["slice"]>;

export function startsWith(word: string, text: Uint8Array, at: number): boolean {
  if (at < 0 || at + word.length > text.length) return false;
  for (let i = 0; i < word.length; i++) if (text[at + i] !== word.charCodeAt(i)) return false;
  return true;
}
