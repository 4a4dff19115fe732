// Run in a fresh process by start-up.mjs.
const isFloor = (globalThis.Deno?.args ?? process.argv).includes("floor");
performance.now();
const start = performance.now();
const { memoryUsage, printTime } = await (isFloor ? import("./floor.mjs") : import("../dist/index.js"));
const imported = performance.now();
const length = printTime("150203005552Z", new Uint8Array(24));
const end = performance.now();
console.log(JSON.stringify({ length, importing: imported - start, total: end - start, ...memoryUsage() }));
