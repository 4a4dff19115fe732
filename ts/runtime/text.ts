// UTF-8, by the platform's coders.
import { allocate } from "./memory/pool.js";

type Coders = Pick<typeof globalThis, "TextDecoder" | "TextEncoder">;

let encoder: TextEncoder | undefined;
let decoder: TextDecoder | undefined;
let strictDecoder: TextDecoder | undefined;

/** Jest's jsdom hides Node's coders. An import of node:util would break browser bundles. */
function coders(): Coders {
  const isHidden = typeof TextDecoder !== "function" || typeof TextEncoder !== "function";
  return isHidden ? (globalThis.process.getBuiltinModule("util") as unknown as Coders) : globalThis;
}

export function utf8Encoder(): TextEncoder {
  encoder ??= new (coders().TextEncoder)();
  return encoder;
}

/** Puts U+FFFD for what is not UTF-8. */
export function decodeUtf8(bytes: Uint8Array): string {
  decoder ??= new (coders().TextDecoder)("utf-8", { ignoreBOM: true });
  return decoder.decode(bytes);
}

/** Throws on what is not UTF-8. */
export function decodeStrictUtf8(bytes: Uint8Array): string {
  strictDecoder ??= new (coders().TextDecoder)("utf-8", { fatal: true, ignoreBOM: true });
  return strictDecoder.decode(bytes);
}

export function encodeUtf8(text: string): Uint8Array {
  // Most text is ASCII, for which this takes half the time of `encode`.
  const bytes = allocate(text.length);
  return utf8Encoder().encodeInto(text, bytes).read === text.length ? bytes : utf8Encoder().encode(text);
}
