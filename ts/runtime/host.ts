import type { Pointer } from "./abi.js";

/** The JavaScript behind a BIO of wasm/callback.c. `null` asks for a retry. */
export interface Host {
  read(out: Pointer, size: number): number | null;
  write(data: Pointer, size: number): number | null;
  ctrl(command: number): number | null;
}

const RETRY = -1;
const THREW = -2;

let current: Host | undefined;
let exception: unknown;

/** Sets the host at the end of the chain about to be used, and returns the one to restore. */
export function swapHost(host: Host | undefined): Host | undefined {
  const previous = current;
  current = host;
  return previous;
}

export function takeHostException(): unknown {
  const taken = exception;
  exception = undefined;
  return taken;
}

// An exception must not unwind through wasm: that would skip OpenSSL's clean-up and leak its stack.
function guarded(call: (host: Host) => number | null): number {
  try {
    return call(current as Host) ?? RETRY;
  } catch (error) {
    exception = error;
    return THREW;
  }
}

export const hostImports: WebAssembly.ModuleImports = {
  host_read: (out: Pointer, size: number): number => guarded((host) => host.read(out, size)),
  host_write: (data: Pointer, size: number): number => guarded((host) => host.write(data, size)),
  host_ctrl: (command: number): number => guarded((host) => host.ctrl(command)),
};
