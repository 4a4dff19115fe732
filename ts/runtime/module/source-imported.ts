// Takes the place of source.ts on edge runtimes, whose bundlers refuse code that compiles wasm.
import { tagOf } from "../arguments.js";
import type { Source } from "./source.js";

export function compile(source: Source): WebAssembly.Module {
  return source;
}

export async function compileAsync(source: Source | BufferSource): Promise<WebAssembly.Module> {
  if (tagOf(source) !== "WebAssembly.Module") throw new Error("this runtime can't compile wasm from bytes");
  return source;
}
