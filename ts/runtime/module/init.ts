import { adopt, importsOf, type Module, modules } from "./module.js";
import { compileAsync } from "./source.js";
import { startFailure } from "./start-failure.js";

function isStopped(module: Module): boolean {
  return module.instance === undefined;
}

async function start(module: Module): Promise<void> {
  const compiled = await compileAsync(module.source);
  const instance = await WebAssembly.instantiate(compiled, importsOf(module));
  // A synchronous call may have started it meanwhile, and may hold pointers into that instance.
  if (isStopped(module)) adopt(module, compiled, instance);
}

/**
 * Starts all that the program has imported, without blocking.
 * Optional: each module also starts on its first use. May be retried if it fails.
 */
export async function init(): Promise<void> {
  try {
    for (const module of modules.filter(isStopped)) await start(module);
  } catch (cause) {
    throw startFailure(cause);
  }
}
