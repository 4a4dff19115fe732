import type { PemExports } from "../generated/abi.js";
import { WASM } from "../generated/pem-wasm.js";
import { defineModule, type Module } from "../runtime/module/module.js";

export const pemModule: Module<PemExports> = /* @__PURE__ */ defineModule(WASM);
