import type { TimeExports } from "../generated/abi.js";
import { WASM } from "../generated/time-wasm.js";
import { defineModule, type Module } from "../runtime/module/module.js";

/** A module that holds the time code: this one, or the BIOs'. */
export type TimeModule = Module<TimeExports>;

export const timeModule: TimeModule = /* @__PURE__ */ defineModule(WASM);
