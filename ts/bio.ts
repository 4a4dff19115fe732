// The BIOs, which the root entry point adds to the other two.
export type { DatagramAddress } from "./bio/address.js";
export { Bio } from "./bio/bio.js";
export { type BioCallbacks, CallbackBio } from "./bio/callback.js";
export { CallbackFilter, type FilterCallbacks, type Next } from "./bio/callback-filter.js";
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
export { WasmBuffer } from "./bio/wasm-buffer.js";
