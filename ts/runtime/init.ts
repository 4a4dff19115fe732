import { tagOf } from "./arguments.js";
import { BioError } from "./error.js";
import { imports, isRunning, start, startFailure } from "./instance.js";
import { compileModule } from "./source.js";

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

async function toModule(source: unknown): Promise<WebAssembly.Module> {
  if (tagOf(source) === "WebAssembly.Module") return source as WebAssembly.Module;
  if (!isResponse(source)) return compileModule(source as BufferSource | undefined);
  if (!source.ok)
    throw new BioError("INIT_FAILED", `Fetching openssl-bio.wasm failed with HTTP status ${source.status}.`);
  // Not compileStreaming, which refuses a server's wrong Content-Type.
  return compileModule(await source.arrayBuffer());
}

/**
 * Starts the module without blocking, from the built-in wasm or from `source`. Optional: the first
 * call of any other function starts it too. Does nothing once started; may be retried if it fails.
 */
export async function init(source?: WasmSource): Promise<void> {
  if (source !== undefined && (typeof source !== "object" || source === null)) {
    throw new TypeError("init takes a WebAssembly.Module, its bytes or a Response; for a URL, pass fetch(url)");
  }
  try {
    const settled = await source;
    if (isRunning()) return;
    const instance = await WebAssembly.instantiate(await toModule(settled), imports());
    // A synchronous call may have started it meanwhile, and may hold pointers into that instance.
    if (!isRunning()) start(instance);
  } catch (cause) {
    throw startFailure(cause);
  }
}
