// The readers and scan are given one record, so they can't disagree.
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readCertificates, readCrls, readTimes, scan } from "../../ts/index.js";
import {
  encryptedMail,
  javaKeystore,
  ocspResponse,
  signedData,
  signer,
  timestampToken,
} from "../support/containers.js";
import { certificate, commonName, crl, element, sequence, time, toPem } from "../support/der.js";
import { base64, FORMS } from "../support/forms.js";
import { expectCode, joined, pattern, runs } from "../support/helpers.js";
import { LISTS } from "../support/lists.js";
import { lockedStore } from "../support/pkcs12.js";

const ALL_FORMS = { ...FORMS, ...LISTS };
const named = (name) => certificate({ subject: commonName(name), signature: pattern(256, name.length) });
const revoking = (date) => crl({ revoked: sequence(sequence(element(2, [1]), time(date))) });
const OBJECTS = [
  [named("a"), "CERTIFICATE"],
  [named("bb"), "CERTIFICATE"],
  [revoking("210101000000Z"), "X509 CRL"],
  [crl(), "X509 CRL"],
  [signedData({ certificates: [named("c")], crls: [crl()] }), "PKCS7"],
  [ocspResponse({ certificates: [named("d")] }), "OCSP RESPONSE"],
  [timestampToken("20260202000000Z", [named("e")], [signer("260303000000Z")]), "CMS"],
  [javaKeystore([named("f")]), "KEYSTORE"],
  [lockedStore([named("g")], "x"), "PKCS12"],
  [gzipSync(pattern(200)), "ARCHIVE"],
];
const HARMS = {
  cut: (der, at) => der.subarray(0, 1 + (at % der.length)),
  headless: (der, at) => der.subarray(1 + (at % 40)),
  flipped: (der, at) => Buffer.from(der.map((byte, index) => (index === at % 120 ? byte ^ (1 << (at % 7)) : byte))),
};

const member = fc
  .tuple(
    fc.constantFrom(...OBJECTS),
    fc.constantFrom(...Object.keys(ALL_FORMS)),
    fc.option(fc.constantFrom(...Object.values(HARMS)), { freq: 2 }),
    fc.nat(9999),
  )
  .map(([[der, label], form, harm, at]) => joined(ALL_FORMS[form](harm?.(der, at) ?? der, label), "\n"));
const document = fc.array(member, { minLength: 1, maxLength: 4 }).map((members) => joined(...members));

function outcomeOf(read, input) {
  try {
    return read(input);
  } catch (error) {
    return error.message.startsWith("No ") ? [] : "throws";
  }
}

const problemsIn = (findings) => findings.filter(({ kind }) => kind === "problem");
const isOfCrl = ({ error }) => error.message.startsWith("CRL ");

test("each reader throws just when scan has a problem that could hide its kind, and else gives scan's list", () => {
  const seen = new Set();
  const property = fc.property(document, (input) => {
    const [findings, timed] = [scan(input), scan(input, { times: true })];
    const problems = problemsIn(findings);
    const listOf = (kind) => findings.flatMap((finding) => finding[kind] ?? []);
    const [certificates, crls, times] = [readCertificates, readCrls, readTimes].map((read) => outcomeOf(read, input));
    expect(certificates).toEqual(problems.every(isOfCrl) ? listOf("certificate") : "throws");

    // "Certificate 1 is damaged" is also said of what breaks off before it shows its kind.
    const mayHideCrl = problems.filter(({ error }) => error.reason !== "locked" && !/OCSP|PKCS#12/.test(error.message));
    if (mayHideCrl.some((problem) => isOfCrl(problem) || /PKCS#7|archive|gzip/.test(problem.error.message)))
      expect(crls).toBe("throws");
    else if (mayHideCrl.length === 0 || crls !== "throws") expect(crls).toEqual(listOf("crl"));

    // A pair of dates within other DER may be a certificate's, but hides no date once it is listed as that DER's.
    const hidesDate = ({ error }) => !error.message.includes("its beginning is lost");
    const timedProblems = problemsIn(timed);
    const rows = timed.flatMap((finding) => finding.times ?? []);
    const isAllListed = !timedProblems.some(hidesDate) && rows.some(({ kind }) => kind === "der") && times !== "throws";
    expect(times).toEqual(timedProblems.length === 0 || isAllListed ? rows : "throws");

    const isCorruptTime = ({ error }) => error?.message.startsWith("Object ");
    const plain = timed.filter(({ kind }) => kind !== "other").map(({ times, ...finding }) => finding);
    if (!timed.some(isCorruptTime)) expect(plain).toEqual(findings);
    seen.add(`${[certificates, crls, times].map((outcome) => outcome === "throws")}`);
  });
  fc.assert(property, runs(3000));
  for (const mix of ["false,false,false", "true,false,true", "false,true,true", "true,true,true"])
    expect(seen).toContain(mix);
});

test("the signs of a certificate never join a CRL's problem, nor a CRL's a certificate's", () => {
  const [list, leaf] = [revoking("210101000000Z"), named("a")];
  const starts = (input) => scan(input).map(({ error }) => error.message.split(" ")[0]);
  expect(starts(`crl: ${base64(list.subarray(0, 60))}\ncert: ${base64(leaf.subarray(12))}`)).toEqual([
    "CRL",
    "Certificate",
  ]);
  expect(starts(`cert: ${base64(leaf.subarray(0, 42))}\ncrl: ${base64(list.subarray(12))}`)).toEqual([
    "Certificate",
    "CRL",
  ]);
});

test("dates that lie far behind a cut certificate are another's", () => {
  const around = (gap) => scan(joined(named("a").subarray(0, 42), Buffer.alloc(gap, 1), named("b").subarray(30)));
  expect([around(1000).length, around(20_000).length]).toEqual([1, 2]);
});

test("a pair of dates in other DER hides no date only if it is listed", () => {
  const headless = named("a").subarray(30, 120);
  expectCode("BAD_CERTIFICATE", () => readTimes(sequence(time("150203005552Z"), element(4, headless))));
  const odd = sequence(sequence(time("200101000000Z"), time("300101000000Z")), commonName("someone or other"));
  expect(readTimes(toPem(odd, "THING")).length).toBe(2);
  expectCode("BAD_CERTIFICATE", () => readTimes(toPem(odd)));
});

test("with times, each object is a finding with its line and its rows, even beside a problem", () => {
  const response = base64(ocspResponse({}));
  const input = `a: ${response}\nb: ${response}\nc: ${base64(named("a").subarray(0, 150))}\n${toPem(revoking("210101000000Z"), "X509 CRL")}${toPem(OBJECTS[6][0], "CMS")}`;
  const described = ({ kind, line, times = [] }) => [kind, line, ...times.map(({ field }) => field)].join(" ");
  expect(scan(input, { times: true }).map(described)).toEqual([
    "other 1 producedAt thisUpdate",
    "other 2 producedAt thisUpdate",
    "problem 3",
    "crl 4 thisUpdate nextUpdate revocationDate",
    "certificate 10 notBefore notAfter",
    "other 10 genTime",
    "other 10 signingTime",
  ]);
  expect(scan(input).map(described)).toEqual(["problem 3", "crl 4", "certificate 10"]);
  expect(scan(named("a"), { der: true, times: true })[0].certificate.der).toEqual(new Uint8Array(named("a")));
  expect(() => scan(input, { times: 1 })).toThrow(TypeError);
});

test("with times, a corrupt date is a problem in its object's place", () => {
  const input = joined(revoking("210229000000Z"), ocspResponse({ producedAt: "2026" }), named("a"));
  expect(scan(input, { times: true }).map(({ kind }) => kind)).toEqual(["problem", "problem", "certificate"]);
});

test("a pair of dates is passed over only where nothing else speaks of a certificate", () => {
  const odd = sequence(sequence(time("200101000000Z"), time("300101000000Z")), commonName("someone or other"));
  const tail = toPem(pattern(99)).replace(/.*\n/, "");
  for (const rest of [tail, base64(named("a").subarray(30))])
    expectCode("BAD_CERTIFICATE", () => readTimes(`odd: ${base64(odd)};\n${rest}`));
});

test("a stub that joins a corrupt certificate's problem may still be a CRL's", () => {
  const corrupt = certificate({ notAfter: element(4, "no time") });
  const input = joined(crl(), corrupt, [0x30, 0x82, 0x03, 0x1f, 0x30]);
  expect([scan(input).length, readCrls(joined(crl(), corrupt)).length]).toEqual([2, 1]);
  expectCode("BAD_CERTIFICATE", () => readCrls(input));
});

test.each([
  ["archive", `release: ${base64(gzipSync(named("b")))}\n`],
  ["archive", gzipSync(named("b"))],
  ["encrypted mail", encryptedMail()],
  ["encrypted mail", encryptedMail("1.2.840.113549.1.9.16.1.23")],
])("each reader throws for %s after readable objects", (reason, hidden) => {
  const input = joined(toPem(crl(), "X509 CRL"), toPem(named("a")), hidden);
  expect(scan(input).map(({ kind, error }) => error?.reason ?? kind)).toEqual(["crl", "certificate", reason]);
  for (const read of [readCertificates, readCrls, readTimes])
    expect(expectCode("NO_CERTIFICATE", () => read(input)).reason).toBe(reason);
});
