import type { DetailsExports } from "../generated/abi.js";
import { WASM } from "../generated/details-wasm.js";
import { defineModule, type Module } from "../runtime/module/module.js";

export const detailsModule: Module<DetailsExports> = /* @__PURE__ */ defineModule(WASM);
