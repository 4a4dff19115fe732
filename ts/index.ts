// The entry point "openssl-bio": all of "openssl-bio/certificates", and the BIOs.
export type { DatagramAddress } from "./bio/classes/address.js";
export { Bio } from "./bio/classes/bio.js";
export { type BioCallbacks, CallbackBio } from "./bio/classes/callback.js";
export { CallbackFilter, type FilterCallbacks, type Next } from "./bio/classes/callback-filter.js";
export { type Datagram, DatagramBio, type DatagramOptions } from "./bio/classes/datagram.js";
export {
  Base64Filter,
  BufferFilter,
  LineBufferFilter,
  NullFilter,
  PrefixFilter,
  ReadBufferFilter,
} from "./bio/classes/filters.js";
export { FixedBio } from "./bio/classes/fixed.js";
export { MemoryBio, type MemoryBioOptions } from "./bio/classes/memory.js";
export { NullBio } from "./bio/classes/null.js";
export { PairBio } from "./bio/classes/pair.js";
export type { PemBlock } from "./bio/pem/decode.js";
export { type StreamOptions, toReadableStream, toTransformStream, toWritableStream } from "./bio/streams/adapters.js";
export { hexDump } from "./bio/wasm-memory/hex-dump.js";
export { setSecureHeapSize } from "./bio/wasm-memory/secure-heap.js";
export { WasmBuffer } from "./bio/wasm-memory/wasm-buffer.js";
export * from "./certificates.js";
export { formatPem, type PemOptions } from "./pem/format.js";
