// Copies to and from linear memory. No view made here outlives the call.
import type { Pointer } from "./abi.js";
import { runtime } from "./instance.js";

/** Below this a loop is faster than making a view. */
const SHORT = 48;

let decoder: TextDecoder | undefined;
let encoder: TextEncoder | undefined;

function view(pointer: Pointer, size: number): Uint8Array {
  return new Uint8Array(runtime().buffer, pointer, size);
}

/** Writes `size` bytes at most, even if `bytes` has grown since it was measured. */
export function copyIn(pointer: Pointer, bytes: Uint8Array, size: number): void {
  const heap = runtime().HEAPU8;
  if (size > SHORT) heap.set(bytes.length > size ? bytes.subarray(0, size) : bytes, pointer);
  else for (let i = 0; i < size; i++) heap[pointer + i] = bytes[i] as number;
}

export function copyInto(out: Uint8Array, offset: number, pointer: Pointer, size: number): void {
  if (size > SHORT) {
    out.set(view(pointer, size), offset);
    return;
  }
  const { HEAPU8, HEAP32 } = runtime();
  let i = 0;
  // Reading by words takes a tenth off printTime.
  for (const end = (pointer & 3) === 0 ? size & ~3 : 0; i < end; i += 4) {
    const word = HEAP32[(pointer + i) >> 2] as number;
    out[offset + i] = word;
    out[offset + i + 1] = word >> 8;
    out[offset + i + 2] = word >> 16;
    out[offset + i + 3] = word >> 24;
  }
  for (; i < size; i++) out[offset + i] = HEAPU8[pointer + i] as number;
}

export function copyOut(pointer: Pointer, size: number): Uint8Array<ArrayBuffer> {
  return runtime().HEAPU8.slice(pointer, pointer + size);
}

export function wipe(pointer: Pointer, size: number): void {
  runtime().HEAPU8.fill(0, pointer, pointer + size);
}

export function readText(pointer: Pointer, size: number): string {
  decoder ??= new TextDecoder("utf-8", { ignoreBOM: true });
  return decoder.decode(view(pointer, size));
}

export function readCString(pointer: Pointer): string {
  return readText(pointer, runtime().HEAPU8.indexOf(0, pointer) - pointer);
}

/** Writes one byte a character. Returns false if the text is not ASCII. */
export function writeAscii(pointer: Pointer, text: string): boolean {
  encoder ??= new TextEncoder();
  return encoder.encodeInto(text, view(pointer, text.length)).read === text.length;
}

/** One of the integers that the last call left in the results area. */
export function result(index: number): number {
  const { HEAP32, results } = runtime();
  return HEAP32[(results >> 2) + index] as number;
}

export function isWasmView(bytes: Uint8Array): boolean {
  return bytes.buffer === runtime().buffer;
}
