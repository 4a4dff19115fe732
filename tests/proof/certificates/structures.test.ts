// readTimes, against the text that OpenSSL's own printers give for the same structures.
import fc from "fast-check";
import { expect, test } from "vitest";
import { readTimes } from "../../../ts/index.js";
import {
  extension,
  ocspEntry,
  ocspResponse,
  signedData,
  signer,
  timestampReply,
  timestampToken,
} from "../../support/containers.js";
import { certificate, crl, element, oid, sequence, set, time } from "../../support/der.js";
import { askNative } from "../support/oracle.js";

const PRINTED = /[A-Z][a-z]{2} [ \d]\d \d\d:\d\d:\d\d(\.\d+)? \d+ GMT/g;
const instants = fc.date({ min: new Date("1950-01-01"), max: new Date("2200-01-01"), noInvalidDate: true });
const general = instants.map((date) => `${date.toISOString().replace(/\D/g, "").slice(0, 14)}Z`);
const withFraction = fc
  .tuple(general, fc.constantFrom("Z", ".5Z", ".123456Z"))
  .map(([text, end]) => text.replace("Z", end));
const either = general.map((text) => (text < "2050" ? text.slice(2) : text));
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined });
const few = (arbitrary) => fc.array(arbitrary, { maxLength: 4 });

function compare(name, verb, files, ours = (found) => String(found.time), theirs = (text) => text.match(PRINTED)) {
  test(name, () => {
    const ders = fc.sample(files, { seed: 1, numRuns: 500 });
    const printed = askNative(ders.map((der) => [verb, 0, 0, der]));
    for (const [index, der] of ders.entries())
      expect(readTimes(der).map(ours), der.toString("hex")).toEqual(theirs(printed[index][0]));
  });
}

/** Pairs each time with the label on its line, or on the line before. */
const labelled = (labels) => (text) =>
  Array.from(
    text.matchAll(new RegExp(`(${Object.keys(labels).join("|")}): ?\\s*(${PRINTED.source})`, "g")),
    ([, label, printed]) => `${labels[label]} ${printed}`,
  );
const withField = ({ field, time }) => `${field} ${time}`;

const revoked = fc
  .tuple(either, maybe(general))
  .map(([date, invalidity]) =>
    sequence(
      element(2, [1]),
      time(date),
      invalidity ? sequence(extension("2.5.29.24", element(0x18, invalidity))) : [],
    ),
  );
compare(
  "CRLs",
  "printCrl",
  fc
    .tuple(maybe(either), few(revoked))
    .map(([next, entries]) =>
      crl({ nextUpdate: next ? time(next) : [], revoked: entries.length > 0 ? sequence(...entries) : [] }),
    ),
  withField,
  labelled({
    "Last Update": "thisUpdate",
    "Next Update": "nextUpdate",
    "Revocation Date": "revocationDate",
    "Invalidity Date": "invalidityDate",
  }),
);

const entries = few(
  fc
    .record({
      thisUpdate: withFraction,
      nextUpdate: maybe(general),
      revocationTime: maybe(general),
      archiveCutoff: maybe(general),
    })
    .map(ocspEntry),
);
const certificates = few(either.map((text) => certificate({ notAfter: time(text) })));
compare(
  "OCSP responses",
  "printOcsp",
  fc.record({ producedAt: withFraction, entries, certificates, byName: fc.boolean() }).map(ocspResponse),
  withField,
  labelled({
    "Produced At": "producedAt",
    "Revocation Time": "revocationTime",
    "This Update": "thisUpdate",
    "Next Update": "nextUpdate",
    "Archive Cutoff": "archiveCutoff",
    "Not Before": "notBefore",
    "Not After ": "notAfter",
  }),
);

compare(
  "timestamp replies",
  "printReply",
  withFraction.map((text) => timestampReply(timestampToken(text))),
  withField,
  labelled({ "Time stamp": "genTime" }),
);

compare(
  "CMS signatures",
  "printCms",
  fc
    .record({
      certificates,
      signers: fc.array(
        either.map((text) => signer(text)),
        { minLength: 1, maxLength: 3 },
      ),
    })
    .map(signedData),
);

const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(
      either.map(time),
      fc.constant(oid("1.2.3")),
      either.map((text) => element(4, time(text))),
    ),
    fc.tuple(fc.constantFrom(0x30, 0x31, 0xa0, 0xa3), few(tie("tree"))).map(([tag, parts]) => element(tag, ...parts)),
  ),
}));
compare(
  "any other DER, as asn1parse lists it",
  "printAny",
  fc
    .tuple(fc.constantFrom(sequence, set), few(tree), either)
    .map(([outer, parts, last]) => outer(element(1, [0]), ...parts, time(last))),
  ({ field, time }) => `${field.toUpperCase()} ${time.text}`,
  (text) => Array.from(text.matchAll(/(UTCTIME|GENERALIZEDTIME) +:(.*)/g), ([, type, value]) => `${type} ${value}`),
);
