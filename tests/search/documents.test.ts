// What is and is not an object of a document, and what the error calls one that has none.
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { readCertificates, readCrls, readTimes } from "../../ts/index.js";
import { extension, ocspResponse, signedData, signer, timestampToken, withAltNames } from "../support/containers.js";
import { certificate, commonName, crl, element, oid, sequence, set, toPem, utf8 } from "../support/der.js";
import { FORMS } from "../support/forms.js";
import { everyEncoding } from "../support/headers.js";
import { expectCode, joined, pattern } from "../support/helpers.js";
import { LISTS } from "../support/lists.js";

const [a, b] = ["a", "b"].map((name) => certificate({ subject: commonName(name), signature: pattern(256) }));
const namesIn = (input) => readCertificates(input).map((each) => each.commonName);
const listed = (input) => readTimes(input).map(({ kind, field, time }) => `${kind} ${field} ${time.text}`);
const PROSE = "Some ordinary words, which hold nothing at all.\n".repeat(100);

describe.each(Object.entries(LISTS))("%s", (_, write) => {
  test("gives the very bytes, beside PEM and in a long text", () => {
    const tricky = certificate({ subject: commonName("b"), signature: joined("%41&amp;=3D<br>\"'", pattern(200)) });
    for (const around of ["\n", `\n${PROSE}`]) {
      const found = readCertificates(joined(toPem(a), around, write(tricky), around), { der: true });
      expect(found.map(({ der }) => Buffer.from(der))).toEqual([a, tricky]);
    }
  });

  test("holds PEM too, and shows a cut", () => {
    expect(namesIn(write(Buffer.from(toPem(b))))).toEqual(["b"]);
    expect(expectCode("BAD_CERTIFICATE", () => namesIn(toPem(a) + write(b.subarray(0, -30)))).position).toBe(2);
  });
});

test.each(Object.keys(FORMS))("%s is found in a long text too, and is damage when cut", (form) => {
  const wordy = certificate({ subject: commonName("b"), signature: Buffer.alloc(3000, Buffer.from("abcd", "base64")) });
  const within = (der) => joined(PROSE, FORMS[form](der, "CERTIFICATE"), "\n", PROSE);
  expect([b, wordy].flatMap((der) => namesIn(within(der)))).toEqual(["b", "b"]);
  expectCode("BAD_CERTIFICATE", () => namesIn(within(b.subarray(0, 120))));
});

test("a container is found in a long text, however wide the frame around its rows", () => {
  const frame = (row) => `{"message":"${row}","comment":"${"words ".repeat(50)}"}\n`;
  const rows = ocspResponse({ certificates: [a] })
    .toString("base64")
    .replace(/.{1,32}/g, frame);
  expect(namesIn(PROSE + rows + PROSE)).toEqual(["a"]);
});

test("a small object is found in a long text, even where its first digit ends a word", () => {
  const rows = crl().toString("base64").replace(/.{64}/g, "$&\n");
  expect(readCrls(`${PROSE}word${rows}\n${PROSE}`).length).toBe(1);
});

test("a long text that ends just after something has begun is damage", () => {
  for (const stub of ["-----BEGIN CERT", btoa(toPem(b)).slice(0, 60), b.toString("base64").slice(0, 24)])
    expect(expectCode("BAD_CERTIFICATE", () => namesIn(toPem(a) + PROSE + stub)).position).toBe(2);
});

const ED25519 = sequence(oid("1.3.101.112"));
const SIGNATURE = element(3, [0], Buffer.alloc(64, 1));

test("nothing inside a request or a CRL is searched, however its headers are encoded", () => {
  const renewal = element(0xa0, sequence(oid("1.3.6.1.4.1.311.13.1"), set(a)));
  const request = sequence(
    sequence(element(2, [0]), commonName("x"), sequence(ED25519, SIGNATURE), renewal),
    ED25519,
    SIGNATURE,
  );
  for (const outer of [request, crl({ revoked: element(0xa0, sequence(extension("1.2.3", a))) })]) {
    for (const encoded of everyEncoding(outer))
      for (const form of [Buffer.from, (der) => toPem(der, "THING")])
        expect(namesIn(joined(form(encoded), toPem(b)))).toEqual(["b"]);
  }
});

test("only a PEM block is skipped for being commented out", () => {
  const rows = (der) => der.toString("base64").replace(/.{1,64}/g, "# $&\r\n");
  const script = `Write-Output 1\r\n# SIG # Begin signature block\r\n${rows(signedData({ certificates: [a] }))}# SIG # End signature block\r\n`;
  expect([script, rows(a), rows(Buffer.from(toPem(a)))].flatMap(namesIn)).toEqual(["a", "a", "a"]);
});

test("a whole TBSCertificate is neither a certificate nor damage", () => {
  const body = a.subarray(4, 6 + a[5]);
  expect(
    namesIn(JSON.stringify([joined([0, 1, 2], body, [0, 0]), body, b].map((part) => part.toString("base64")))),
  ).toEqual(["b"]);
  expectCode("NO_CERTIFICATE", () => readCertificates(body), /it is .*TBSCertificate/);
  expect(listed(body)).toEqual(["der UTCTime 200101000000Z", "der UTCTime 300101000000Z"]);
  for (const form of ["DER", "hex", "hex with colons", "a setting"])
    expectCode("BAD_CERTIFICATE", () => namesIn(joined(toPem(b), FORMS[form](a.subarray(4)))), /beginning is lost/);
});

const IN_2007 = element(0x18, "20070101000000Z");
const other = sequence(element(2, [7]), IN_2007);

test.each([
  [
    "an attribute certificate in CMS",
    signedData({ certificates: [element(0xa2, sequence(sequence(IN_2007)))] }),
    "der GeneralizedTime",
  ],
  ...[element(0xa1, sequence()), element(0xa2, element(4, Buffer.alloc(32)))].map((responder) => [
    `OCSP from the responder ${responder.subarray(0, 4).toString("hex")}`,
    sequence(
      element(10, [0]),
      element(
        0xa0,
        sequence(
          oid("1.3.6.1.5.5.7.48.1.1"),
          element(4, sequence(sequence(responder, IN_2007, sequence()), ED25519, SIGNATURE)),
        ),
      ),
    ),
    "ocsp producedAt",
  ]),
  ["other DER after PEM", joined(toPem(a), other), "der GeneralizedTime"],
  [
    "other DER after a key's PEM",
    joined(toPem(pattern(40), "PRIVATE KEY").replaceAll("\n", "\r\n"), other),
    "der GeneralizedTime",
  ],
  ["other DER on the line after DER", joined(a, "\n", other), "der GeneralizedTime"],
])("readTimes lists %s", (_, input, what) => expect(listed(input)).toContain(`${what} 20070101000000Z`));

test("a timestamp is known by its content type", () => {
  const token = timestampToken("20120101000000Z");
  const info = token.subarray(token.indexOf(Buffer.from("02010106022a03", "hex")) - 2, -2);
  expect(listed(signedData({ content: element(4, info), signers: [signer("260101000000Z")] }))).toEqual([
    "der GeneralizedTime 20120101000000Z",
    "cms signingTime 260101000000Z",
  ]);
  expect([token, info].flatMap(listed)).toEqual(Array(2).fill("timestamp genTime 20120101000000Z"));
  expectCode("BAD_CERTIFICATE", () =>
    readTimes(signedData({ type: "1.2.840.113549.1.9.16.1.4", content: element(4, other) })),
  );
});

test("a CRL that spells out version 0 is read", () => {
  expect(readCrls(crl({ version: element(2, [0]) }))).toEqual(readCrls(crl()));
});

test.each([
  [[element(0xa1, utf8("party"))], 2],
  [[element(0xa0, utf8("assigner")), element(0xa1, element(19, "party"))], 2],
  [[], 0],
  [[element(0xa0, utf8("assigner"))], 0],
  [[element(0xa1, element(22, "party"))], 0],
  [[element(0xa1, element(30, "odd"))], 0],
  [[element(0xa1, utf8("party")), utf8("more")], 0],
])("ediPartyName %# leaves as many names as OpenSSL does", (parts, count) => {
  const extensions = withAltNames(element(0x82, "a.test"), element(0xa5, ...parts));
  expect(readCertificates(certificate({ extensions }))[0].altNames.filter((name) => name !== "<invalid>").length).toBe(
    count,
  );
});

test("a program that mentions zip's signature is no archive, but one that carries a member is", () => {
  const member = joined("PK\x03\x04", [20, 0, 0, 0, 8, 0], Buffer.alloc(16, 1), [5, 0, 0, 0], "a.pem");
  expect(namesIn(joined("\x7fELF", a, "PK\x03\x04\0PK\x05\x06\0", pattern(99)))).toEqual(["a"]);
  expectCode("NO_CERTIFICATE", () => namesIn(joined("\x7fELF", a, member)), /zip archive/);
});

const enveloped = sequence(oid("1.2.840.113549.1.7.3"), element(0xa0, sequence(utf8("x".repeat(40)))));

test.each([
  [/encrypted mail/, toPem(enveloped, "CMS")],
  [/encrypted mail/, joined("%PDF-1.7\n", enveloped, "\n%%EOF")],
  [/it is DER of some other thing/, other.toString("base64")],
  [/it is neither/, `# A title\n\nAn example: ${other.toString("base64")}\n`],
  [/it is neither/, "# A title\n\n<h1>Big</h1>"],
  [/it holds a certificate revocation/, `crl: ${crl().toString("base64")}`],
  [/holds, gzip data/, `release: ${btoa(gzipSync(PROSE).toString("base64"))}`],
  [/it is an OCSP response .*tryLater/, sequence(element(10, [3]))],
  [/unauthorized/, sequence(element(10, [6])).toString("base64")],
  ...["site.pem", "./certs/site", "/etc/ssl/My Site.crt", "C:\\certs\\site.cer", "file:///a/b"].map((path) => [
    /file's path/,
    path,
  ]),
  ...["MD4withRSAEncryption", "MIL-STD-1553", "https://a.test/site.pem"].map((text) => [/it is neither/, text]),
])("says %s", (words, input) => {
  expectCode("NO_CERTIFICATE", () => readCertificates(input), words);
});

test("markers in source code are no empty block", () => {
  for (const joint of [", ", " + ", ",\n  "])
    expect(namesIn(`["-----BEGIN CERTIFICATE-----"${joint}"-----END CERTIFICATE-----"]\n${toPem(a)}`)).toEqual(["a"]);
});

test("elements that could only be read in quadratic time are refused", () => {
  const endless = Buffer.alloc(200_000, Buffer.from("040630803080a080", "hex"));
  expectCode("BAD_CERTIFICATE", () => readCrls(endless), /linear time/);
});

test("ordinary text and programs use up no allowance", () => {
  const log = "Jun 30 09:15:01 web app: request served\n".repeat(5000);
  const rows = FORMS["a log of bare rows"](a).replaceAll("pod INFO", "Jun 30 09:15:01 web app:");
  expect(namesIn(`${log}${rows}\n${log}`)).toEqual(["a"]);
  // Machine code can read as a SEQUENCE of 1 MB that begins with a number of nearly as many bytes.
  const chance = joined([0x30, 0x83, 0x10, 0, 0, 0x02, 0x83, 0x0f, 0, 0], pattern(2000));
  expect(namesIn(joined("\x7fELF", Buffer.alloc(2e6, chance), a))).toEqual(["a"]);
});

test.each([4, 8, 12, 15])("rows of %d behind a log's prefix are read, and show a cut", (width) => {
  const logged = (digits) =>
    digits.replace(new RegExp(`.{1,${width}}`, "g"), "Jun 30 09:15:01 hostname INFO app[12345678]: $&\n");
  for (const encode of [(der) => der.toString("base64"), (der) => der.toString("hex"), (der) => btoa(toPem(der))]) {
    expect(namesIn(toPem(a) + logged(encode(b)) + logged(encode(a)))).toEqual(["a", "b", "a"]);
    expectCode("BAD_CERTIFICATE", () => namesIn(toPem(a) + logged(encode(b.subarray(0, 200)))));
  }
});
