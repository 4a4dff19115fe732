// Copies to and from a module's linear memory.
import type { Pointer } from "../../generated/abi.js";
import { type Module, running } from "../module/module.js";
import { decodeUtf8 } from "../text.js";

/** Below this a loop is faster than making a view. */
const SHORT = 48;

/** Good until the next call into that module. */
export function view(module: Module, pointer: Pointer, size: number): Uint8Array<ArrayBuffer> {
  return new Uint8Array(running(module).buffer, pointer, size);
}

/** Writes `size` bytes at most, even if `bytes` has grown since it was measured. */
export function copyIn(module: Module, pointer: Pointer, bytes: Uint8Array, size: number): void {
  const heap = running(module).HEAPU8;
  if (size > SHORT) heap.set(bytes.length > size ? bytes.subarray(0, size) : bytes, pointer);
  else for (let i = 0; i < size; i++) heap[pointer + i] = bytes[i] as number;
}

export function copyInto(module: Module, out: Uint8Array, offset: number, pointer: Pointer, size: number): void {
  if (size > SHORT) {
    out.set(view(module, pointer, size), offset);
    return;
  }
  const { HEAPU8, HEAP32 } = running(module);
  let i = 0;
  // Reading by words takes a quarter off a short read.
  for (const end = (pointer & 3) === 0 ? size & ~3 : 0; i < end; i += 4) {
    const word = HEAP32[(pointer + i) >> 2] as number;
    out[offset + i] = word;
    out[offset + i + 1] = word >> 8;
    out[offset + i + 2] = word >> 16;
    out[offset + i + 3] = word >> 24;
  }
  for (; i < size; i++) out[offset + i] = HEAPU8[pointer + i] as number;
}

export function copyOut(module: Module, pointer: Pointer, size: number): Uint8Array<ArrayBuffer> {
  return running(module).HEAPU8.slice(pointer, pointer + size);
}

export function wipe(module: Module, pointer: Pointer, size: number): void {
  running(module).HEAPU8.fill(0, pointer, pointer + size);
}

export function readByte(module: Module, pointer: Pointer): number {
  return running(module).HEAPU8[pointer] as number;
}

export function readInt(module: Module, pointer: Pointer): number {
  return running(module).HEAP32[pointer >> 2] as number;
}

export function readText(module: Module, pointer: Pointer, size: number): string {
  return decodeUtf8(view(module, pointer, size));
}

/** One character a byte, for short text. It spares a first call the start of a TextDecoder. */
export function readAscii(module: Module, pointer: Pointer, size: number): string {
  const { HEAPU8 } = running(module);
  const codes = new Array<number>(size);
  for (let i = 0; i < size; i++) codes[i] = HEAPU8[pointer + i] as number;
  return String.fromCharCode.apply(null, codes);
}

export function readCString(module: Module, pointer: Pointer): string {
  return readAscii(module, pointer, running(module).HEAPU8.indexOf(0, pointer) - pointer);
}
