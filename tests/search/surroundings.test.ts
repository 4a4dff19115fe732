// A certificate gives the same answer alone and in a large file, and the answer says where it stands.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readCertificates, scan } from "../../ts/index.js";
import { certificate, commonName } from "../support/der.js";
import { FORMS } from "../support/forms.js";
import { pattern, runs } from "../support/helpers.js";
import { LISTS } from "../support/lists.js";

const ALL_FORMS = { ...FORMS, ...LISTS };
const repeated = (line) => (size, seed) => Array.from({ length: size >> 5 }, (_, at) => line(at + seed)).join("\n");

const SURROUNDINGS = {
  prose: (size, seed) =>
    readFileSync("LICENSE", "utf8")
      .repeat(9)
      .slice(seed, seed + size)
      .replace(/^\S*/, "So."),
  "a log": repeated((at) => `Jun 30 09:${at % 60}:30 web app[${3000 + at}]: GET /api/v1/users/${at} 200`),
  JSON: repeated((at) => JSON.stringify({ id: Buffer.from(pattern(16, at)).toString("hex"), note: "a\nb", size: at })),
  binary: (size, seed) => Buffer.concat([Buffer.of(1), pattern(size, seed), Buffer.of(1)]),
};

const surrounding = fc
  .tuple(fc.constantFrom(...Object.values(SURROUNDINGS)), fc.constantFrom(64, 600, 5000, 30_000), fc.nat(5000))
  .map(([make, size, seed]) => Buffer.from(make(size, seed)));

const member = fc.record({
  form: fc.constantFrom(...Object.keys(ALL_FORMS)),
  seed: fc.nat(),
  isVersion1: fc.boolean(),
  // The share of the signed part that is left. In binary, nothing shows a cut within the signature.
  kept: fc.option(fc.integer({ min: 25, max: 99 }), { freq: 2 }),
});

function write({ form, seed, isVersion1, kept }) {
  const fields = { subject: commonName(`n${seed}`), signature: pattern(256, seed), ...(isVersion1 && { version: [] }) };
  const der = certificate(fields);
  const left = kept === null ? der : der.subarray(0, Math.floor(((der.length - 256) * kept) / 100));
  return Buffer.from(ALL_FORMS[form](left, "CERTIFICATE"));
}

const NEWLINE = Buffer.from("\n");
const inLines = (parts) => Buffer.concat(parts.flatMap((part) => [part, NEWLINE]));
const outcomeOf = ({ certificate, error }) => certificate?.commonName ?? `${error.code}, ${error.reason}`;
const expectedOf = ({ seed, kept }) => (kept === null ? `n${seed}` : "BAD_CERTIFICATE, damaged");

function readerOutcome(input) {
  try {
    return readCertificates(input, { der: true });
  } catch ({ code, reason, position }) {
    return { code, reason, position };
  }
}

test("surrounding a form with prose, logs, JSON or binary changes no result and no error", () => {
  const property = fc.property(member, surrounding, surrounding, (given, before, after) => {
    const alone = write(given);
    const surrounded = inLines([before, alone, after]);
    expect(readerOutcome(surrounded)).toEqual(readerOutcome(alone));
    for (const input of [alone, surrounded]) expect(scan(input).map(outcomeOf)).toEqual([expectedOf(given)]);
  });
  fc.assert(property, runs(3000));
});

test("among others, each object is one finding, whose offset and line lie within its own text", () => {
  const property = fc.property(fc.array(fc.tuple(member, surrounding), { minLength: 2, maxLength: 4 }), (pairs) => {
    const parts = pairs.flatMap(([given, before]) => [before, write(given)]);
    const input = inLines(parts);
    const findings = scan(input);
    expect(findings.map(outcomeOf)).toEqual(pairs.map(([given]) => expectedOf(given)));
    for (const [index, { line, offset }] of findings.entries()) {
      const start = inLines(parts.slice(0, 2 * index + 1)).length;
      expect([offset >= start, offset < start + parts[2 * index + 1].length]).toEqual([true, true]);
      if (line !== null) expect(line).toBe(input.toString("latin1", 0, offset).split("\n").length);
    }
  });
  fc.assert(property, runs(1000));
});
