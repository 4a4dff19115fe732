import { BioError } from "../error.js";

/** A runtime that can't compile bytes, where a bundler has put the default build by mistake. */
function isEdgeRuntime(): boolean {
  return "EdgeRuntime" in globalThis || globalThis.navigator?.userAgent === "Cloudflare-Workers";
}

function adviceFor(cause: string): string {
  if (typeof WebAssembly !== "object")
    return "This runtime has no WebAssembly: node --jitless and Safari's Lockdown Mode turn it off.";
  if (isEdgeRuntime()) {
    return (
      'This runtime compiles no wasm from bytes: bundle with the "workerd" or "edge-light" export condition, ' +
      "or leave openssl-bio out of a framework's Node bundle (Next.js: serverExternalPackages; Vite: ssr.external)."
    );
  }
  if (/CSP|Content.Security|unsafe-eval/i.test(cause))
    return "In the Content-Security-Policy, add 'wasm-unsafe-eval' to script-src.";
  // Node reserves 10 GB of addresses for each module, to catch a stray access with no check.
  if (/memory/i.test(cause)) return "Free some memory. Under ulimit -v, run node --disable-wasm-trap-handler.";
  if (/\d ?[KM]B/.test(cause)) return "This browser limits synchronous compiling: await init() first.";
  return 'The BIOs need WebAssembly with SIMD. Where compiling is forbidden, bundle with the "workerd" export condition.';
}

export function startFailure(cause: unknown): BioError {
  const message = `openssl-bio could not start its WebAssembly (${cause}). ${adviceFor(`${cause}`)}`;
  return new BioError("INIT_FAILED", message, { cause });
}
