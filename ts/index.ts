export type { DatagramAddress } from "./bio/address.js";
export { Bio } from "./bio/bio.js";
export { type BioCallbacks, CallbackBio } from "./bio/callback.js";
export { type Datagram, DatagramBio, type DatagramOptions } from "./bio/datagram.js";
export {
  Base64Filter,
  BufferFilter,
  LineBufferFilter,
  NullFilter,
  PrefixFilter,
  ReadBufferFilter,
} from "./bio/filters.js";
export { FixedBio } from "./bio/fixed.js";
export { hexDump } from "./bio/hex-dump.js";
export { MemoryBio, type MemoryBioOptions } from "./bio/memory.js";
export { NullBio } from "./bio/null.js";
export { PairBio } from "./bio/pair.js";
export { setSecureHeapSize } from "./bio/secure-heap.js";
export { type StreamOptions, toReadableStream, toTransformStream, toWritableStream } from "./bio/streams.js";
export { OPENSSL_VERSION } from "./generated/wasm.js";
export { BioError, type BioErrorCode } from "./runtime/error.js";
export { memoryUsage } from "./runtime/handle.js";
export { init } from "./runtime/init.js";
export { WasmBuffer } from "./runtime/wasm-buffer.js";
export { Asn1Time, type TimeInput } from "./time/asn1-time.js";
export { type FormatOptions, formatTime, type PrintOptions, printTime } from "./time/print.js";
export { type Certificate, type Crl, readCertificates, readCrls } from "./x509/read.js";
