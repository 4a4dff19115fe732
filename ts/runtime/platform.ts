// The globals that some runtimes lack. An AudioWorklet, for one, has none of them.
import { BioError } from "./error.js";

type Name = "atob" | "btoa" | "TextDecoder" | "TextEncoder" | "URL";
type Globals = Pick<typeof globalThis, Name>;

/** Call it outside any `try` that takes an exception for bad input. */
export function needed<Wanted extends Name>(name: Wanted): Globals[Wanted] {
  // Jest's jsdom hides Node's coders. An import of node:util would break browser bundles.
  const found = globalThis[name] ?? (globalThis.process?.getBuiltinModule?.("util") as unknown as Globals)?.[name];
  if (found === undefined) throw new BioError("INIT_FAILED", `This runtime has no ${name}, which this call needs`);
  return found;
}
