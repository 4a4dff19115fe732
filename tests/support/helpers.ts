import { expect, inject } from "vitest";
import { BioError, memoryUsage, WasmBuffer } from "../../ts/index.js";

export const bytes = (text) => new TextEncoder().encode(text);
export const text = (data) => (data === null ? null : Buffer.from(data).toString());

/** Bytes that don't repeat soon, the same for the same seed. */
export function pattern(size, seed = 1) {
  const out = new Uint8Array(size);
  for (let i = 0, state = seed; i < size; i++) {
    state = (Math.imul(state, 1103515245) + 12345) | 0;
    out[i] = state >>> 16;
  }
  return out;
}

/** toEqual is slow on large arrays. */
export function expectSameBytes(actual, expected) {
  expect(actual.length).toBe(expected.length);
  expect(Buffer.compare(actual, expected)).toBe(0);
}

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("expected an exception, but there was none");
}

/** Asserts a BioError with that code, and returns it. */
export function expectCode(code, action, message?) {
  const error = thrownBy(action);
  expect(error).toBeInstanceOf(BioError);
  expect(error.code, error.message).toBe(code);
  if (message) expect(error.message).toMatch(message);
  return error;
}

export function growMemory() {
  new WasmBuffer(0).free();
  const before = memoryUsage().heapBytes;
  new WasmBuffer(before).free();
  expect(memoryUsage().heapBytes).toBeGreaterThan(before);
}

export function detach(array) {
  structuredClone(array.buffer, { transfer: [array.buffer] });
  return array;
}

export const pause = (milliseconds = 20) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** The settings of a long property test. Its file must be listed in vitest.config.mjs, to get all its runs. */
export const runs = (count) => ({ seed: 1, numRuns: count * inject("shareOfRuns") });

export const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
