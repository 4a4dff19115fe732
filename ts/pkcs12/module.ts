import type { Pkcs12Exports } from "../generated/abi.js";
import { WASM } from "../generated/pkcs12-wasm.js";
import { defineModule, type Module } from "../runtime/module/module.js";

export const pkcs12Module: Module<Pkcs12Exports> = /* @__PURE__ */ defineModule(WASM);
