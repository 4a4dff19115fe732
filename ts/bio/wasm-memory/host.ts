import { ANSWER_THREW, type Pointer, type Request } from "../../generated/abi.js";

/** The JavaScript behind the BIOs of wasm/bio/sources/callback.c. It answers with a count, or with an `Answer`. */
export interface Hosts {
  answer(bio: Pointer, request: Request, data: Pointer, size: number): number;
}

// Only the chain in use is known here: a table of all hosts would keep their BIOs from being collected.
let current: Hosts | undefined;
let exception: unknown;

/** Sets the chain about to be used, and returns the one to restore. */
export function swapHosts(hosts: Hosts | undefined): Hosts | undefined {
  const previous = current;
  current = hosts;
  return previous;
}

/** Keeps an exception until OpenSSL has returned. To unwind through wasm would skip its clean-up and leak its stack. */
export function holdException(error: unknown): void {
  exception = error;
}

export function takeHostException(): unknown {
  const taken = exception;
  exception = undefined;
  return taken;
}

export function callHost(bio: Pointer, request: Request, data: Pointer, size: number): number {
  try {
    return (current as Hosts).answer(bio, request, data, size);
  } catch (error) {
    holdException(error);
    return ANSWER_THREW;
  }
}
