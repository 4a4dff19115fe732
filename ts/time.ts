// The entry point "openssl-bio/time".
export { OPENSSL_VERSION } from "./generated/release.js";
export { BioError, type BioErrorCode } from "./runtime/error.js";
export { init } from "./runtime/module/init.js";
export { memoryUsage } from "./runtime/module/memory-usage.js";
export { Asn1Time, type TimeInput } from "./time/asn1-time.js";
export { type FormatOptions, formatTime, type PrintOptions, printTime } from "./time/print.js";
