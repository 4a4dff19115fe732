// Takes the place of runtime/inlined.ts. Base64 is less to parse than hex, and nothing here is gzipped.

type FromBase64 = (base64: string) => Uint8Array<ArrayBuffer>;

export function decodeInlined(base64: string): Uint8Array<ArrayBuffer> {
  const { fromBase64 } = Uint8Array as { fromBase64?: FromBase64 };
  if (fromBase64 !== undefined) return fromBase64(base64);
  // What Buffer.from calls, after a fifth of a millisecond's compiling.
  const write = globalThis.Buffer?.prototype.base64Write;
  if (write === undefined) return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const bytes = new Uint8Array((base64.length / 4) * 3);
  return bytes.subarray(0, write.call(bytes, base64));
}
