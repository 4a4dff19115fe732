import fc from "fast-check";
import { expect, test } from "vitest";
import { Asn1Time, formatTime, hexDump, OPENSSL_VERSION, printTime, WasmBuffer } from "../../ts/index.js";
import { element } from "../support/der.js";
import { text } from "../support/helpers.js";
import { askNative } from "./support/oracle.js";

const field = (width, least, most, ...edges) =>
  fc
    .oneof(
      { weight: 5, arbitrary: fc.integer({ min: least, max: most }) },
      { weight: 1, arbitrary: fc.constantFrom(least, most, ...edges) },
    )
    .map((value) => String(value).padStart(width, "0"));
const joined = (...parts) => fc.tuple(...parts).map((values) => values.join(""));
const mostly = (usual, rare) => fc.oneof({ weight: 4, arbitrary: usual }, { weight: 1, arbitrary: rare });

const generated = joined(
  fc.oneof(field(2, 0, 99, 49, 50), field(4, 0, 9999, 99, 1899, 1900, 1949, 1950, 2000, 2038, 2049, 2050, 2100)),
  field(2, 1, 12, 2, 2, 0, 13),
  field(2, 1, 31, 28, 29, 30, 0, 32),
  field(2, 0, 23, 24),
  field(2, 0, 59, 60),
  mostly(field(2, 0, 59, 60), fc.constant("")),
  mostly(fc.constant(""), fc.stringMatching(/^\.\d{0,12}$/)),
  mostly(fc.constant("Z"), joined(fc.constantFrom("+", "-"), field(2, 0, 12, 13), field(2, 0, 59, 60))),
);
/** One character put in, taken out or changed. */
const nearMiss = fc
  .tuple(generated, fc.nat(), fc.nat(1), fc.constantFrom("", ..."0159Zz+-., /:\x7f\xff"))
  .map(([time, at, removed, added]) => [...time].toSpliced(at % (time.length + 1), removed, added).join(""));

function ours(input, buffer) {
  try {
    const printed = ["rfc822", "iso8601"].map((format) => formatTime(input, { format }));
    const time = Asn1Time.from(input);
    const inPlace = text(buffer.bytes.subarray(0, printTime(input, buffer)));
    const out = new Uint8Array(64);
    if (inPlace !== printed[0] || text(out.subarray(0, printTime(input, out))) !== inPlace)
      return ["the three ways of printing differ"];
    return [...printed, time.toDer()[0], time.toDate() / 1000, time.normalize().text];
  } catch (error) {
    return [error.code];
  }
}

test("the native build is of the same release", () => expect(askNative([["version"]])).toEqual([[OPENSSL_VERSION]]));

test("100,000 generated and near-miss times give what native OpenSSL gives", () => {
  const cases = fc.sample(fc.tuple(fc.constantFrom(0, 0, 0, 0x17, 0x18), fc.oneof(generated, generated, nearMiss)), {
    seed: 1,
    numRuns: 100_000,
    unbiased: true,
  });
  const answers = askNative(cases.map(([tag, time]) => ["time", tag, 0, time]));
  using buffer = new WasmBuffer(64);
  let accepted = 0;
  for (const [index, [tag, time]] of cases.entries()) {
    // Difference: bad-times.
    const expected = (answers[index][0] ?? "Bad time value") === "Bad time value" ? ["BAD_TIME"] : answers[index];
    const actual = ours(tag === 0 ? time : element(tag, Buffer.from(time, "latin1")), buffer);
    if (actual.join() !== expected.join()) expect(actual, `${time} under tag ${tag}`).toEqual(expected);
    if (expected.length > 1) accepted++;
  }
  expect(accepted).toBeGreaterThan(25_000);
  expect(accepted).toBeLessThan(75_000);
});

// The compiler makes a copy of OpenSSL's code for each of these: see wasm/time/redirect/a_time.h.
test.each([
  ["UTCTime", 0x17, ["00", "24", "49", "50", "99"]],
  ["GeneralizedTime", 0x18, ["0000", "0999", "1900", "2000", "2024", "2100", "9999"]],
])("the code for a %s of the usual length agrees on every field's value and every byte", (_, ownTag, years) => {
  const pairs = Array.from({ length: 100 }, (_, value) => String(value).padStart(2, "0"));
  const characters = Array.from({ length: 256 }, (_, code) => String.fromCharCode(code));
  const put = (time, at, part) => time.slice(0, at) + part + time.slice(at + part.length);
  const times = years.flatMap((year) => {
    const usual = `${year}0229235959Z`;
    const days = pairs.slice(0, 14).flatMap((month) => pairs.slice(0, 33).map((day) => `${year}${month}${day}000000Z`));
    const changed = [...usual].flatMap((_, at) => [...pairs, ...characters].map((part) => put(usual, at, part)));
    const offsets = ["+0100", "-0100", ".123Z"].map((end) => usual.slice(0, -5) + end);
    return [...days, ...changed, ...offsets].filter((time) => time.length === usual.length);
  });
  const answers = askNative(times.map((time) => ["time", ownTag, 0, Buffer.from(time, "latin1")]));
  using buffer = new WasmBuffer(64);
  const expected = answers.map((answer) =>
    (answer[0] ?? "Bad time value") === "Bad time value" ? ["BAD_TIME"] : answer,
  );
  const actual = times.map((time) => ours(element(ownTag, Buffer.from(time, "latin1")), buffer));
  expect(times.filter((_, index) => actual[index].join() !== expected[index].join())).toEqual([]);
  expect(actual.filter((answer) => answer.length > 1).length).toBeGreaterThan(365 * years.length);
});

test("Dates and sums give what ASN1_TIME_adj gives", () => {
  // Difference: before-1900.
  const instant = fc.integer({ min: Date.UTC(1900, 0) / 1000, max: Date.UTC(10_000, 0) / 1000 - 1 });
  const cases = fc.sample(fc.tuple(instant, instant), { seed: 1, numRuns: 10_000 });
  const sums = cases.map(([from, to]) => [Asn1Time.from(new Date(from * 1000)).add({ seconds: to - from }).text]);
  expect(sums).toEqual(askNative(cases.map(([from, to]) => ["adjust", from, to - from])));
});

test("hexDump gives what BIO_dump_indent gives", () => {
  const cases = fc.sample(fc.tuple(fc.nat(64), fc.uint8Array({ maxLength: 200, size: "max" })), {
    seed: 1,
    numRuns: 1000,
  });
  expect(cases.map(([indent, data]) => [hexDump(data, { indent })])).toEqual(
    askNative(cases.map(([indent, data]) => ["dump", indent, 0, data])),
  );
});
