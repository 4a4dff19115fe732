import { expect, test } from "vitest";
import { readTimes } from "../../ts/index.js";
import {
  inPieces,
  ocspEntry,
  ocspResponse,
  signedData,
  signer,
  timestampReply,
  timestampToken,
} from "../support/containers.js";
import { certificate, commonName, crl, element, fixture, oid, sequence, set, time, toPem } from "../support/der.js";
import { FORMS } from "../support/forms.js";
import { expectCode } from "../support/helpers.js";

const listed = (input) => readTimes(input).map(({ kind, field, time }) => `${kind} ${field} ${time.text}`);
const CERTIFICATE = ["certificate notBefore 200101000000Z", "certificate notAfter 300101000000Z"];
const countersignature = sequence(oid("1.2.840.113549.1.9.6"), set(signer("260404000000Z")));

test.each([
  ["a certificate", certificate(), CERTIFICATE],
  [
    "a CRL",
    crl({ revoked: sequence(sequence(element(2, [1]), time("210101000000Z"))) }),
    ["crl thisUpdate 200101000000Z", "crl nextUpdate 300101000000Z", "crl revocationDate 210101000000Z"],
  ],
  [
    "an OCSP response",
    ocspResponse({ entries: [ocspEntry({ nextUpdate: "20260108000000Z" })], certificates: [certificate()] }),
    [
      "ocsp producedAt 20260102000000Z",
      "ocsp thisUpdate 20260101000000Z",
      "ocsp nextUpdate 20260108000000Z",
      ...CERTIFICATE,
    ],
  ],
  [
    "a timestamp reply",
    timestampReply(timestampToken("20260202000000.5Z", [certificate()], [signer("260303000000Z")])),
    [...CERTIFICATE, "timestamp genTime 20260202000000.5Z", "cms signingTime 260303000000Z"],
  ],
  [
    "a countersigned message",
    signedData({
      content: inPieces(Buffer.from("hello, world"), 5),
      signers: [signer("260303000000Z", countersignature)],
    }),
    ["cms signingTime 260303000000Z", "cms signingTime 260404000000Z"],
  ],
  [
    "other DER that looks like a part of a certificate",
    sequence(sequence(time("200101000000Z"), time("20600101000000Z")), commonName("someone or other, at some length")),
    ["der UTCTime 200101000000Z", "der GeneralizedTime 20600101000000Z"],
  ],
])("reads %s, in every form of text", (_, der, expected) => {
  for (const form of ["DER", "PEM", "a setting", "x5c", "LDIF", "hex", "base64 of PEM", "a mail's quoting", "UTF-16"])
    expect(listed(FORMS[form](der, "THING")), form).toEqual(expected);
});

test("reads several things in order, and a time that stands alone", () => {
  expect(listed(`${toPem(crl({ nextUpdate: [] }), "X509 CRL")}text\n${toPem(certificate())}`)).toEqual([
    "crl thisUpdate 200101000000Z",
    ...CERTIFICATE,
  ]);
  expect(listed(time("150203005552Z"))).toEqual(["der UTCTime 150203005552Z"]);
  expect(listed(sequence(time("150203005552Z"), certificate()))).toEqual(["der UTCTime 150203005552Z", ...CERTIFICATE]);
});

const nested = (depth) => (depth === 0 ? time("150203005552Z") : element(0xa0, nested(depth - 1)));

test.each([
  ["a revocation date", crl({ revoked: sequence(sequence(element(2, [1]), time("210229000000Z"))) })],
  ["an OCSP time", ocspResponse({ producedAt: "2026" })],
  ["a cut-off OCSP response", ocspResponse({}).subarray(0, -9)],
  ["a signing time", signedData({ signers: [signer("269999000000Z")] })],
  ["a time in other DER", sequence(time("150203005552Z"), time("151303005552Z"))],
  ["the DER around a time", sequence(time("150203005552Z"), element(0xa0, [0x30, 9]))],
  ["endless nesting", nested(200)],
])("%s that is damaged is never left out", (_, der) => {
  expectCode("BAD_CERTIFICATE", () => readTimes(Buffer.concat([certificate(), der])));
});

test("finding no date is an error that says what was given", () => {
  expectCode("NO_CERTIFICATE", () => readTimes(fixture("request.csr")), /No date .*signing request/);
});
