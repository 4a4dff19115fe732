// Takes the place of source.ts on edge runtimes, whose bundlers refuse code that compiles wasm.
import module from "./openssl-bio.wasm";

export function builtInModule(): WebAssembly.Module {
  return module;
}

export async function compileModule(bytes?: BufferSource): Promise<WebAssembly.Module> {
  if (bytes !== undefined) throw new Error("this runtime can't compile wasm from bytes");
  return module;
}
