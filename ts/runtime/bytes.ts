/**
 * A Uint8Array over an ArrayBuffer that is not shared, as `Response` and Web Crypto want it.
 * `Uint8Array<ArrayBuffer>` says the same, but only from TypeScript 5.7.
 */
export type Bytes = ReturnType<Uint8Array["slice"]>;
