import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { Asn1Time, formatTime } from "../../ts/index.js";
import { bytes, expectCode } from "../support/helpers.js";

const FIRST = new Date("0000-01-01T00:00:00Z");
const LAST = new Date("9999-12-31T23:59:59Z");
const dates = fc.integer({ min: FIRST / 1000, max: LAST / 1000 }).map((seconds) => new Date(seconds * 1000));
const settings = { seed: 1, numRuns: 1000 };

afterEach(() => vi.unstubAllEnvs());

test.each(["UTC", "Pacific/Kiritimati", "America/St_Johns"])(
  "years 0 to 9999 survive every round trip in %s",
  (zone) => {
    vi.stubEnv("TZ", zone);
    expect(new Date(1e12).getTimezoneOffset() === 0).toBe(zone === "UTC");
    const examples = [FIRST, LAST, new Date("0030-12-31T23:59:59Z"), new Date(2 ** 31 * 1000)].map((date) => [date]);
    const property = fc.property(dates, (date) => {
      const time = Asn1Time.from(date);
      expect(time.toDate()).toEqual(date);
      expect(new Date(time.toJSON())).toEqual(date);
      for (const form of [
        String(time),
        formatTime(time, { format: "iso8601" }),
        time.toJSON(),
        date.toISOString().replace(".000", ""),
      ]) {
        expect(Asn1Time.parse(form)).toEqual(time);
      }
      expect(Asn1Time.from(time.toDer())).toEqual(time);
      expect(time.isRfc5280()).toBe(true);
    });
    fc.assert(property, { ...settings, examples });
  },
);

test("diff, compare and add agree with Date over the whole range", () => {
  const property = fc.property(dates, dates, (a, b) => {
    const difference = Asn1Time.from(a).diff(b);
    expect(difference.days * 86_400 + difference.seconds).toBe((a - b) / 1000);
    expect(difference.days * difference.seconds >= 0).toBe(true);
    expect(Asn1Time.from(a).compare(b)).toBe(Math.sign(a - b));
    expect(Asn1Time.from(b).add(difference).toDate()).toEqual(a);
  });
  fc.assert(property, {
    ...settings,
    examples: [
      [FIRST, LAST],
      [LAST, FIRST],
      [FIRST, FIRST],
    ],
  });
});

test.each([
  ["1949-12-31T23:59:59.999Z", "GeneralizedTime", "19491231235959Z"],
  ["1950-01-01T00:00:00Z", "UTCTime", "500101000000Z"],
  ["1969-12-31T23:59:59.999Z", "UTCTime", "691231235959Z"],
  ["2049-12-31T23:59:59.999Z", "UTCTime", "491231235959Z"],
  ["2050-01-01T00:00:00Z", "GeneralizedTime", "20500101000000Z"],
])("the Date %s is cut to seconds and typed as RFC 5280 says", (iso, type, text) => {
  expect({ ...Asn1Time.from(new Date(iso)) }).toEqual({ type, text });
  expect(Asn1Time.from(runInNewContext(`new Date("${iso}")`)).text).toBe(text);
});

test("<, > and - work as for Date, and text is still OpenSSL's", () => {
  const property = fc.property(dates, dates, (a, b) => {
    const [first, second] = [Asn1Time.from(a), Asn1Time.from(b)];
    expect([first < second, first >= b, a > second, first - second, +first]).toEqual([a < b, a >= b, a > b, a - b, +a]);
    // biome-ignore lint/style/useTemplate: + is what is tested
    expect([`${first}`, String(first), first + ""]).toEqual(Array(3).fill(formatTime(a)));
  });
  fc.assert(property, settings);
});

test("add takes hours and minutes, and names any other unit", () => {
  const time = Asn1Time.from("200101000000Z");
  expect(time.add({ days: 1, hours: 5, minutes: -1, seconds: undefined }).text).toBe("200102045900Z");
  for (const unit of ["months", "years", "day", "Days", "milliseconds", "constructor"])
    expectCode("INVALID_ARGUMENT", () => time.add({ days: 1, [unit]: 1 }), new RegExp(`not "${unit}"`));
  class Duration {
    get months() {
      return 1;
    }
  }
  expectCode("INVALID_ARGUMENT", () => time.add(new Duration()), /months/);
  expect(() => time.add(new Date())).toThrow(TypeError);
});

test("Unix time gets advice that fits", () => {
  expectCode("BAD_TIME", () => Asn1Time.from("1833152152"), /new Date\(seconds \* 1000\)/);
  expectCode("BAD_TIME", () => Asn1Time.from("1833152152000"), /new Date\(milliseconds\)/);
  for (const read of [Asn1Time.from, Asn1Time.parse]) expect(() => read(Date.now())).toThrow(/Unix/);
});

test("add keeps a fraction and stays within range", () => {
  expect(Asn1Time.from("20080801103026.6+0100").add({ days: 1, seconds: -26 }).text).toBe("20080802093000.6Z");
  expectCode("BAD_TIME", () => Asn1Time.from(LAST).add({ seconds: 1 }));
  expectCode("BAD_TIME", () => Asn1Time.from(FIRST).add({ seconds: -1 }));
  expectCode("BAD_TIME", () => Asn1Time.from(FIRST).add({ days: 2 ** 32 }));
  expectCode("INVALID_ARGUMENT", () => Asn1Time.from(FIRST).add({ days: 0.5 }));
  expect(() => Asn1Time.from(FIRST).add(5)).toThrow(TypeError);
});

test.each([
  ["20200101000000Z", "200101000000Z"],
  ["200101000000-0530", "200101053000Z"],
  ["20700101000000.5Z", "20700101000000Z"],
  ["491231235959-0100", "20500101005959Z"],
])("%s breaks RFC 5280 until it is normalized", (given, normal) => {
  const time = Asn1Time.from(given);
  expect([time.text, time.isRfc5280()]).toEqual([given, false]);
  expect([time.normalize().text, time.normalize().isRfc5280()]).toEqual([normal, true]);
  expect(time.compare(normal)).toBe(0);
});

test("toDer uses the shortest length", () => {
  expect(Asn1Time.from("150203005552Z").toDer()).toEqual(Uint8Array.of(0x17, 13, ...bytes("150203005552Z")));
  for (const [length, header] of [
    [127, [127]],
    [128, [0x81, 128]],
    [256, [0x82, 1, 0]],
  ]) {
    const time = Asn1Time.from(`${"20250101120000.".padEnd(length - 1, "1")}Z`);
    expect(time.toDer()).toEqual(Uint8Array.of(0x18, ...header, ...bytes(time.text)));
    expect(Asn1Time.from(time.toDer())).toEqual(time);
  }
});

test("is frozen, and still a time after being cloned", () => {
  const time = Asn1Time.from("150203005552Z");
  expect(Object.isFrozen(time)).toBe(true);
  expect(formatTime(structuredClone(time))).toBe("Feb  3 00:55:52 2015 GMT");
  expectCode("BAD_TIME", () => Asn1Time.from("99991231235959-0100"));
});
