import { runInNewContext } from "node:vm";
import { describe, expect, test, vi } from "vitest";
import { formatTime, memoryUsage, OPENSSL_VERSION, printTime, WasmBuffer } from "../../ts/index.js";
import { bytes, detach, expectCode, growMemory, text } from "../support/helpers.js";

const TIME = "150203005552Z";
const PRINTED = "Feb  3 00:55:52 2015 GMT";

test.each([
  [TIME, PRINTED, "2015-02-03 00:55:52Z"],
  ["500101000000Z", "Jan  1 00:00:00 1950 GMT", "1950-01-01 00:00:00Z"],
  ["380119031408Z", "Jan 19 03:14:08 2038 GMT", "2038-01-19 03:14:08Z"],
  ["99991231235959Z", "Dec 31 23:59:59 9999 GMT", "9999-12-31 23:59:59Z"],
  ["00000229000000Z", "Feb 29 00:00:00 0 GMT", "   0-02-29 00:00:00Z"],
  ["20700101000000.500Z", "Jan  1 00:00:00.500 2070 GMT", "2070-01-01 00:00:00.500Z"],
  ["2501011200+0100", "Jan  1 11:00:00 2025 GMT", "2025-01-01 11:00:00Z"],
  ["491231235959-0100", "Jan  1 00:59:59 2050 GMT", "2050-01-01 00:59:59Z"],
])("prints %s", (time, rfc822, iso8601) => {
  expect(formatTime(time)).toBe(rfc822);
  expect(formatTime(bytes(time))).toBe(rfc822);
  expect(formatTime(time, { format: "iso8601" })).toBe(iso8601);
});

test("names the release", () => expect(OPENSSL_VERSION).toMatch(/^3\.5\.\d+$/));

test("a DER element's tag settles text that could be either type", () => {
  const ambiguous = bytes("201201011200+0100");
  expect(formatTime(Uint8Array.of(0x17, 17, ...ambiguous))).toBe("Dec  1 00:12:00 2020 GMT");
  expect(formatTime(Uint8Array.of(0x18, 17, ...ambiguous))).toBe("Jan  1 11:00:00 2012 GMT");
});

test("takes 256 characters and no more", () => {
  const fraction = "7".repeat(240);
  expect(formatTime(`20250101120000.${fraction}Z`)).toBe(`Jan  1 12:00:00.${fraction} 2025 GMT`);
  for (const form of [String, bytes])
    expectCode("BAD_TIME", () => formatTime(form(`20250101120000.${fraction}7Z`)), /longer than 256/);
  expectCode("BAD_TIME", () => formatTime(new Uint8Array(1e7).fill(48)), /longer than 256/);
});

describe.each([
  ["Uint8Array", (size) => new Uint8Array(size), (out) => out],
  ["subarray", (size) => new Uint8Array(99).subarray(7, 7 + size), (out) => out],
  ["Buffer", (size) => Buffer.allocUnsafe(size), (out) => out],
  ["ArrayBuffer", (size) => new ArrayBuffer(size), (out) => new Uint8Array(out)],
  ["shared array", (size) => new Uint8Array(new SharedArrayBuffer(size)), (out) => out],
  ["array of another realm", (size) => runInNewContext(`new Uint8Array(${size})`), (out) => out],
  ["ArrayBuffer of another realm", (size) => runInNewContext(`new ArrayBuffer(${size})`), (out) => new Uint8Array(out)],
  ["WasmBuffer", (size) => new WasmBuffer(size), (out) => out.bytes],
])("into a %s", (_, make, view) => {
  /** What the call returned or threw, and the buffer afterwards. */
  function outcome(size, options?, time = TIME) {
    const out = make(size);
    view(out).fill(0x2e);
    try {
      return [printTime(time, out, options), text(view(out))];
    } catch (error) {
      return [`${error.code} ${error.required}`, text(view(out))];
    } finally {
      out.free?.();
    }
  }

  test("touches only the bytes it counts", () => expect(outcome(27)).toEqual([24, `${PRINTED}...`]));
  test("an exact fit is enough", () => expect(outcome(24)).toEqual([24, PRINTED]));
  test("one byte short changes nothing", () => expect(outcome(23)).toEqual(["BUFFER_TOO_SMALL 24", ".".repeat(23)]));
  test("empty", () => expect(outcome(0)).toEqual(["BUFFER_TOO_SMALL 24", ""]));
  test("a bad time changes nothing", () => {
    expect(outcome(30, undefined, "99991231235959-0100")).toEqual(["BAD_TIME undefined", ".".repeat(30)]);
  });
  test("cString cuts and ends with a NUL", () => {
    const options = { cString: true };
    expect(outcome(26, options)).toEqual([24, `${PRINTED}\0.`]);
    expect(outcome(24, options)).toEqual([23, `${PRINTED.slice(0, 23)}\0`]);
    expect(outcome(1, options)).toEqual([0, "\0"]);
    expect(outcome(0, options)).toEqual(["BUFFER_TOO_SMALL 25", ""]);
  });
});

test("input may overlap output, in wasm memory too", () => {
  using buffer = new WasmBuffer(24);
  for (const [view, out] of [[new Uint8Array(24)], [buffer.bytes], [buffer.bytes, buffer]]) {
    view.set(bytes(TIME), 3);
    expect(printTime(view.subarray(3, 16), out ?? view)).toBe(24);
    expect(text(view)).toBe(PRINTED);
  }
});

test("a detached buffer is named as such", () => {
  expectCode("DETACHED", () => printTime(TIME, detach(new Uint8Array(32))), /out is detached/);
  expectCode("DETACHED", () => printTime(TIME, detach(new Uint8Array(32)).buffer));
  expectCode("DETACHED", () => formatTime(detach(bytes(TIME))), /time is detached/);
  using buffer = new WasmBuffer(32);
  const stale = buffer.bytes;
  growMemory();
  expectCode("DETACHED", () => printTime(TIME, stale), /\.bytes again/);
});

test("a successful print allocates nothing", async () => {
  // With the heap full to its last block, any allocation would have to grow memory.
  vi.resetModules();
  const fresh = await import("../../ts/index.js");
  const { wasm } = await import("../../ts/bio/wasm-memory/module.js");
  const { checked } = await import("../../ts/bio/wasm-memory/failure.js");
  const buffer = new fresh.WasmBuffer(40);
  wasm().memory.grow(32_768 - wasm().memory.buffer.byteLength / 65_536);
  for (let size = 2 ** 30; size >= 1; size /= 2) while (wasm().heap_allocate(size) !== 0);
  expectCode("OUT_OF_MEMORY", () => checked(0));
  fresh.formatTime(TIME);
  const before = fresh.memoryUsage();
  for (const time of [TIME, "20700101000000.5+0100", new Date(0), Uint8Array.of(0x17, 13, ...bytes(TIME))]) {
    for (const out of [new Uint8Array(40), buffer]) expect(fresh.printTime(time, out)).toBeGreaterThan(23);
  }
  expect(fresh.memoryUsage()).toEqual(before);
  expectCode("OUT_OF_MEMORY", () => new fresh.WasmBuffer(1));
});

test.each([
  ["1606010000Z", /no seconds/],
  ["202501011200Z", /no seconds/],
  ["250101120000", /no time zone/],
  ["250101120000z", /capital Z/],
  ["21000229000000Z", /29 February 2100/],
  ["250431000000Z", /no day 31 in month 4/],
  ["251301000000Z", /no month 13/],
  ["250101240000Z", /no hour 24/],
  ["250101006000Z", /no minute 60/],
  ["161231235960Z", /leap seconds/],
  ["20200101000000+1300", /over 12 hours/],
  ["20200101000000+0060", /over 59 minutes/],
  ["18991231235959+0100", /1900 to 9999/],
  ["20250101120000,5Z", /fraction/],
  ["2025-01-01T00:00:00Z", /Asn1Time\.parse/],
  [PRINTED, /Asn1Time\.parse/],
  [`${TIME}\n`, /white space/],
  [`${TIME}\0`, /NUL/],
  [bytes(`${TIME}\0junk`), /NUL/],
  ["\u013150203005552Z", /non-ASCII/],
  [bytes("１50203005552Z"), /non-ASCII/],
  ["", /empty/],
  ["soon", /expected YYMMDD/],
  [Uint8Array.of(0x18, 13, ...bytes(TIME)), /ASN\.1 type/],
  [Uint8Array.of(0x17, 14, ...bytes(TIME)), /DER element's length/],
  [Uint8Array.of(0x17, 13, ...bytes(TIME), 0), /DER element's length/],
  [new Date(Number.NaN), /invalid/],
  [new Date("+010000-01-01T00:00:00Z"), /year 10000/],
  [new Date("-000001-12-31T23:59:59Z"), /year -1/],
])("refuses %j and says why", (time, cause) => {
  const before = memoryUsage();
  expectCode("BAD_TIME", () => formatTime(time), cause);
  expect(formatTime(TIME)).toBe(PRINTED);
  expect(memoryUsage()).toEqual(before);
});

test("a message holds no controls or markup from its input", () => {
  const { message } = expectCode("BAD_TIME", () => formatTime("\x1b[2J<b>\u202e"));
  expect(message).toMatch(/^[ -;=?-~]+$/);
});

test("wrong types are TypeErrors", () => {
  const out = new Uint8Array(32);
  for (const time of [5, null, undefined, {}, [49]]) expect(() => formatTime(time)).toThrow(TypeError);
  for (const wrong of [[], "", null, new Uint16Array(32), new DataView(out.buffer)])
    expect(() => printTime(TIME, wrong)).toThrow(TypeError);
  for (const options of [null, "iso8601", { format: "ISO" }, { cString: 1 }])
    expect(() => printTime(TIME, out, options)).toThrow(TypeError);
});

test("a time whose getter frees the WasmBuffer is not printed into freed memory", () => {
  const out = new WasmBuffer(24);
  const time = {
    type: "UTCTime",
    get text() {
      out.free();
      return "150203005552Z";
    },
  };
  expectCode("FREED", () => printTime(time, out));
});

test.each([false, true])("prints into another module's memory (shared: %s), and sees when that has grown", (shared) => {
  const memory = new WebAssembly.Memory({ initial: 1, maximum: 2, shared });
  const out = new Uint8Array(memory.buffer).fill(1).subarray(100, 132);
  expect(printTime("150203005552Z", out, { cString: true })).toBe(24);
  expect(Buffer.from(memory.buffer, 99, 27).toString()).toBe("\x01Feb  3 00:55:52 2015 GMT\0\x01");
  memory.grow(1);
  if (shared) expect(printTime("150203005552Z", out)).toBe(24);
  else expectCode("DETACHED", () => printTime("150203005552Z", out));
  expect(printTime("150203005552Z", new Uint8Array(memory.buffer, 70_000, 24))).toBe(24);
});
