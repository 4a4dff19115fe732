import { ANSWER_RETRY, ANSWER_THREW, type Pointer, type Request } from "../generated/abi.js";

/** The JavaScript behind a BIO of wasm/bio/callback.c. `null` asks for a retry. */
export interface Host {
  answer(request: Request, data: Pointer, size: number): number | null;
}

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

export function callHost(_bio: Pointer, request: Request, data: Pointer, size: number): number {
  try {
    return (current as Host).answer(request, data, size) ?? ANSWER_RETRY;
  } catch (error) {
    // An exception must not unwind through wasm: that would skip OpenSSL's clean-up and leak its stack.
    exception = error;
    return ANSWER_THREW;
  }
}
