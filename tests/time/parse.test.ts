import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { Asn1Time } from "../../ts/index.js";
import { expectCode } from "../support/helpers.js";

test.each([
  ["2020-01-01T00:00:00+14:00", "191231100000Z"],
  ["2020-01-01t00:00-0530", "200101053000Z"],
  ["2020-01-01T00:00:00,25+01", "20191231230000.25Z"],
  ["0001-01-01T00:30:00+01:00", "00001231233000Z"],
  ["Aug  1 10:30:26.6 2008 GMT\n", "20080801103026.6Z"],
  ["notAfter=Feb  3 00:55:52 2028 GMT", "280203005552Z"],
  ["            Not After : Feb  3 00:55:52 2028 GMT\r\n", "280203005552Z"],
  ["*  expire date: FEB 3 00:55:52 2028 utc", "280203005552Z"],
  ["notAfter=2028-02-03 00:55:52Z", "280203005552Z"],
  ["2028-02-03 00:55:52 UTC", "280203005552Z"],
  ["2028-02-03 00:55:52 +0000 UTC", "280203005552Z"],
  ["Thu, 03 Feb 2028 00:55:52 GMT", "280203005552Z"],
  ["Expires: Thursday, 03-Feb-2028 00:55:52 GMT", "280203005552Z"],
  ["3 feb 2028 01:55:52 +0100", "280203005552Z"],
  ["Thu Feb  3 00:55:52 UTC 2028", "280203005552Z"],
  ["  21-10-27 17:37:48Z", "00211027173748Z"],
  ["notAfter= 921-10-27 17:37:48Z", "09211027173748Z"],
  ["Oct 27 17:37:48 21 GMT", "00211027173748Z"],
])("parses %j", (given, text) => expect(Asn1Time.parse(given).text).toBe(text));

test.each(
  [
    ["2020-01-01T00:00:00", /zone/],
    ["2020-01-01", /time of day/],
    ["25-01-01T00:00:00Z", /ambiguous/],
    ["21-10-27 17:37:48Z", /ambiguous/],
    [" 21-10-27 17:37:48Z", /ambiguous/],
    ["  21-10-27 17:37:48+01:00", /ambiguous/],
    ["Oct 27 17:37:48 21 UTC", /ambiguous/],
    ["Oct 27 17:37:48 05 GMT", /ambiguous/],
    ["Sunday, 06-Nov-94 08:49:37 GMT", /ambiguous/],
    ["Sun Nov  6 08:49:37 1994", /needs a zone/],
    ["Feb  3 00:55:52 2028 CET", /an offset .* is needed/],
    ["Mon Jun 15 14:34:56 CEST 2026", /an offset .* is needed/],
    ["Mon Jun 15 08:34:56 AM EDT 2026", /an offset .* is needed/],
    ["2026-06-15 06:34:56 CST", /an offset .* is needed/],
    ["Mon, 15 Jun 2026 14:34:56 CEST", /an offset .* is needed/],
    // These only look like mail: `date` prints them, in China too.
    ["Mon 15 Jun 2026 20:34:56 CST", /an offset .* is needed/],
    ["Mon, 15 Jun 2026 08:34:56 PM CST", /an offset .* is needed/],
    ["15-Jun-2026 20:34:56 CST", /an offset .* is needed/],
    ["Mon, 15 Jun 2026 12:34:56 (UTC)", /needs a zone/],
    ["20260615T123456", /needs a zone/],
    ["Mon Jun 15 13:34:56 PM UTC 2026", /1 to 12/],
    ["Mon Jun 15 00:34:56 AM UTC 2026", /1 to 12/],
    ["2026-06-15T1:34:56Z", /expected/],
    ["2026-06-15 16:34:56 +0400 +05", /expected/],
    ["0044-03-15 12:00:00+00 BC", /expected/],
    ["6/7/2026, 12:34:56 PM UTC", /expected/],
    ["Mon, 15 Junk 2026 12:34:56 GMT", /expected/],
    ["Mon, 15 Jun 2026 12:34:56 GMT (a) Tue, 16 Jun 2026 12:34:56 GMT (b)", /expected/],
    [`15 Jun 2026 12:34 GMT ${"(a)".repeat(160)}(`, /expected/],
    ["notBefore=Feb  3 00:55:52 2026 GMT\nnotAfter=Feb  3 00:55:52 2028 GMT", /expected/],
    ["1833152152", /Unix seconds/],
    ["1833152152000", /Unix milliseconds/],
    ["2100-02-29T00:00:00Z", /29 February 2100/],
    ["150203005552Z", /Asn1Time\.from/],
    ["0000-01-01T00:00:00+01:00", /years 0 to 9999/],
    ["1".repeat(1e6), /expected/],
  ].map(([given, cause]) => [given.slice(0, 30), given, cause]),
)("parse refuses %s", (_, given, cause) => {
  expectCode("BAD_TIME", () => Asn1Time.parse(given), cause);
});

test.each([
  "Mon Jun 15 2026 14:34:56 GMT+0200 (Central European Summer Time)",
  "Mon Jun 15 2026 14:34:56 GMT+0200 (Mitteleuropäische Sommerzeit)",
  "Mon Jun 15 2026 18:04:56 GMT+0530 (GMT+05:30)",
  "Jun 15, 2026, 12:34:56\u202fPM UTC",
  "Monday, June 15, 2026 at 2:34:56 PM GMT+02:00",
  "2026-06-15 14:34:56 +0200 CEST",
  "2026-06-15 16:34:56 +0400 +04",
  "2026-06-15 18:19:56 +0545 +0545",
  "2026-06-15 07:34:56 -0500 CDT m=+0.000012345",
  "2026-06-15 12:34:56+00",
  "2026-06-15 18:04:56+05:30",
  "2026-06-15T14:34:56+02:00[Europe/Paris]",
  "Mon 2026-06-15 12:34:56 UTC",
  "20260615T123456Z",
  "20260615T143456+0200",
  "Mon Jun 15 12:34:56 PM UTC 2026",
  "Tue Jun 16 12:34:56 AM +12 2026",
  "Mon Jun 15 04:34:56 PM +04 2026",
  "Mon 15 Jun 2026 12:34:56 PM UTC",
  "Mon 15 Jun 12:34:56 UTC 2026",
  "Mon Jun 15 14:34:56 2026 +0200",
  "15/Jun/2026:14:34:56 +0200",
  "Mon, 15 Jun 2026 14:34:56 +0200 (CEST)",
  "Date: Mon,15 Jun 2026\r\n 14:34:56 +0200 (summer (mostly)) (time)",
  "Mon, 15 Jun 2026 12:34:56 UT",
  "Last-Modified: Mon, 15 Jun 2026 12:34:56 GMT",
  "not_after=2026-06-15T12:34:56Z",
  ...Object.entries({ EDT: 8, EST: 7, CDT: 7, CST: 6, MDT: 6, MST: 5, PDT: 5, PST: 4 }).map(
    ([zone, hour]) => `Mon, 15 Jun 2026 0${hour}:34:56 ${zone}`,
  ),
  "15 Jun 2026 08:34:56 EDT (Eastern)",
])("%j is 12:34:56 UTC on 15 June 2026", (given) => expect(Asn1Time.parse(given).text).toBe("260615123456Z"));

test.each(["UTC", "Europe/Berlin", "Asia/Kathmandu", "America/St_Johns", "Pacific/Kiritimati"])(
  "reads what JavaScript prints in every month in %s",
  (zone) => {
    const instants = Array.from({ length: 24 }, (_, index) => Date.UTC(2026, index, 1 + index, index, 34, 56));
    const script = `for (const at of [${instants}]) {
      const long = new Date(at).toLocaleString("en-US", { dateStyle: "long", timeStyle: "long", timeZone: "UTC" });
      console.log(String(new Date(at)) + "\\n" + long);
    }`;
    const lines = execFileSync(process.execPath, ["-e", script], { env: { TZ: zone }, encoding: "utf8" });
    const read = lines.trim().split("\n").map(Asn1Time.parse);
    expect(read.map(Number)).toEqual(instants.flatMap((at) => [at, at]));
  },
);
