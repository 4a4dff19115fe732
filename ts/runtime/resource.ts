// Compilers that rewrite `using` for older runtimes fall back to the same symbol.
const dispose: typeof Symbol.dispose = Symbol.dispose ?? (Symbol.for("Symbol.dispose") as typeof Symbol.dispose);

/** Something in linear memory, to be freed by `free()` or `using`. */
export abstract class Resource {
  abstract free(): void;

  /** Calls `free()` at the end of a `using` block. */
  [dispose](): void {
    this.free();
  }
}
