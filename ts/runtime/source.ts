// Compiles the inlined wasm. The edge builds use source-imported.ts instead.
import { decodeInlined } from "./inlined.js";

/** A module's bytes as text, or a function that gives them; in the edge builds, the module itself. */
export type Source = string | (() => BufferSource) | WebAssembly.Module;

function toBytes(source: Source | BufferSource): BufferSource {
  if (typeof source === "string") return decodeInlined(source);
  return typeof source === "function" ? source() : (source as BufferSource);
}

export function compile(source: Source): WebAssembly.Module {
  return new WebAssembly.Module(toBytes(source));
}

export async function compileAsync(source: Source | BufferSource): Promise<WebAssembly.Module> {
  return WebAssembly.compile(toBytes(source));
}
