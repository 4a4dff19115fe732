/** The method that `using` calls. Compilers that rewrite `using` for older runtimes fall back to the same symbol. */
export const dispose: typeof Symbol.dispose = Symbol.dispose ?? (Symbol.for("Symbol.dispose") as typeof Symbol.dispose);
