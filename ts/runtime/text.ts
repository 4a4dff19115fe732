// UTF-8, by the platform's coders.
import { needed } from "./platform.js";

let encoder: TextEncoder | undefined;
let decoder: TextDecoder | undefined;
let strictDecoder: TextDecoder | undefined;

export function utf8Encoder(): TextEncoder {
  encoder ??= new (needed("TextEncoder"))();
  return encoder;
}

/** Puts U+FFFD for what is not UTF-8. */
export function decodeUtf8(bytes: Uint8Array): string {
  decoder ??= new (needed("TextDecoder"))("utf-8", { ignoreBOM: true });
  return decoder.decode(bytes);
}

/** Returns undefined for what is not UTF-8. */
export function decodeStrictUtf8(bytes: Uint8Array): string | undefined {
  strictDecoder ??= new (needed("TextDecoder"))("utf-8", { fatal: true, ignoreBOM: true });
  try {
    return strictDecoder.decode(bytes);
  } catch {
    return undefined;
  }
}
