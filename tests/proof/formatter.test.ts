import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

const module = new WebAssembly.Module(readFileSync("build/proof/formatter.wasm"));
const print = (which) => new WebAssembly.Instance(module).exports.print_format(which);

test("a conversion that the formatter knows is printed", () => expect(print(0)).toBe(2));

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9])("unknown format %d of formatter/formats.c traps", (which) => {
  expect(() => print(which)).toThrow(/unreachable/);
});
