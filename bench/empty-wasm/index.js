// The least that any wasm library can cost to start: no code, and wasm that holds only a memory.
export function printTime() {
  new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0, 5, 3, 1, 0, 4)));
  return 0;
}
