import type { OpensslBioExports } from "../../generated/abi.js";
import { BUILD_ID } from "../../generated/release.js";
import { tagOf } from "../arguments.js";
import { BioError } from "../error.js";
import { adopt, importsOf, type Module, modules, supply } from "./module.js";
import { compileAsync } from "./source.js";
import { startFailure } from "./start-failure.js";

/** The part of a fetch Response that is used, spelled out so that no DOM types are needed. */
interface WasmResponse {
  readonly ok: boolean;
  readonly status: number;
  arrayBuffer(): Promise<ArrayBuffer>;
}

/** A WebAssembly.Module (whose type has no members), the bytes of one, or a response that holds them. */
type WasmSource = object | ArrayBuffer | ArrayBufferView | WasmResponse | PromiseLike<WasmResponse>;

function isResponse(source: unknown): source is WasmResponse {
  return typeof (source as Partial<WasmResponse> | null)?.arrayBuffer === "function";
}

/** Some engines compile nothing from shared or resizable memory. */
function unshared(source: unknown): unknown {
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength).slice();
  return tagOf(source).endsWith("ArrayBuffer") ? new Uint8Array(source as ArrayBuffer).slice() : source;
}

async function compileGiven(bytes: BufferSource): Promise<WebAssembly.Module> {
  try {
    return await compileAsync(bytes);
  } catch (cause) {
    // A server may answer a wrong address with an HTML page and status 200.
    if (WebAssembly.validate(bytes)) throw cause;
    throw new BioError("INIT_FAILED", `What init was given is not WebAssembly, or is cut off (${cause}).`, { cause });
  }
}

async function toModule(source: unknown): Promise<WebAssembly.Module> {
  if (tagOf(source) === "WebAssembly.Module") return source as WebAssembly.Module;
  if (!isResponse(source)) return compileGiven(unshared(source) as BufferSource);
  if (!source.ok)
    throw new BioError("INIT_FAILED", `Fetching openssl-bio.wasm failed with HTTP status ${source.status}.`);
  // Not compileStreaming, which refuses a server's wrong Content-Type.
  return compileGiven(await source.arrayBuffer());
}

function checkBuild({ exports }: WebAssembly.Instance): void {
  if ((exports as Partial<OpensslBioExports>).module_build_id?.() === BUILD_ID) return;
  throw new BioError("INIT_FAILED", "That is not the openssl-bio.wasm of this version of the package.");
}

async function start(module: Module, whole: WebAssembly.Module | undefined): Promise<void> {
  const compiled = whole ?? (await compileAsync(module.source));
  const instance = await WebAssembly.instantiate(compiled, importsOf(module));
  if (whole !== undefined) {
    checkBuild(instance);
    supply(whole);
  }
  // A synchronous call may have started it meanwhile, and may hold pointers into that instance.
  if (isStopped(module)) adopt(module, compiled, instance);
}

function isStopped(module: Module): boolean {
  return module.instance === undefined;
}

/**
 * Starts all that the program has imported without blocking, from the built-in wasm or from `source`.
 * Optional: each module also starts on its first use. May be retried if it fails.
 */
export async function init(source?: WasmSource): Promise<void> {
  if (source !== undefined && (typeof source !== "object" || source === null)) {
    throw new TypeError("init takes a WebAssembly.Module, its bytes or a Response; for a URL, pass fetch(url)");
  }
  let isNeeded = true;
  try {
    const settled = await source;
    isNeeded = modules.every(isStopped);
    if (!modules.some(isStopped)) return;
    const whole = settled === undefined ? undefined : await toModule(settled);
    for (const module of modules.filter(isStopped)) if (!whole || !module.isApart) await start(module, whole);
  } catch (cause) {
    // Where one module runs already, the others can start as it did.
    if (isNeeded) throw startFailure(cause);
  }
}
