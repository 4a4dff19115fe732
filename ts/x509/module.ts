import type { CertificatesExports } from "../generated/abi.js";
import { WASM } from "../generated/certificates-wasm.js";
import { defineModule, type Module } from "../runtime/module/module.js";

export const certificatesModule: Module<CertificatesExports> = /* @__PURE__ */ defineModule(WASM);
