// Takes the place of source.ts on edge runtimes, whose bundlers refuse code that compiles wasm.
import type { Source } from "./source.js";

export function compile(source: Source): WebAssembly.Module {
  return source;
}

export async function compileAsync(source: Source): Promise<WebAssembly.Module> {
  return source;
}
