// Each case has a process of its own, since what the optimiser makes of a call depends on all that it has seen.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

test.each([
  'bio.write("0123456789"), bio.readInto(array)',
  'bio.write("012345678\\n"), bio.getsInto(array)',
  "bio.write(array), bio.reset()",
  "MemoryBio.from(array).free()",
  'printTime("150203005552Z", array)',
])("a transferred array is still DETACHED once the optimiser has met resizable ones: %s", (call) => {
  const program = `import { MemoryBio, printTime } from "./dist/esm/index.js";
    const bio = new MemoryBio();
    const use = (array) => (${call});
    const arrays = [new Uint8Array(32), new Uint8Array(new ArrayBuffer(32, { maxByteLength: 64 }))];
    for (let count = 0; count < 200_000; count++) use(arrays[count % 2]);
    for (const array of arrays) {
      structuredClone(array.buffer, { transfer: [array.buffer] });
      try { console.log(use(array)); } catch (error) { console.log(error.code); }
    }`;
  const printed = execFileSync(process.execPath, ["--input-type=module", "-e", program], { encoding: "utf8" });
  expect(printed).toBe("DETACHED\nDETACHED\n");
});
