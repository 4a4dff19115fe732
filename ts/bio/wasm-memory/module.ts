import type { BioExports } from "../../generated/abi.js";
import { WASM } from "../../generated/bio-wasm.js";
import { defineModule, type Instance, type Module, running } from "../../runtime/module/module.js";
import { callHost } from "./host.js";

export const bioModule: Module<BioExports> = /* @__PURE__ */ defineModule(WASM, { host_call: callHost });

/** The module's functions. Not to be kept past the release of anything, which may restart it. */
export function wasm(): Instance<BioExports>["wasm"] {
  // A call into wasm needs no view of its memory, so this leaves out the check of those that `running` makes.
  return (bioModule.instance ?? running(bioModule)).wasm;
}
