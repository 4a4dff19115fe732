import { expect, test } from "vitest";
import { memoryUsage, parseCertificate, readCertificates } from "../../ts/index.js";
import { extension, signedData, withAltNames } from "../support/containers.js";
import { certificate, commonName, crl, element, fixture, oid, sequence, time, toDer, toPem } from "../support/der.js";
import { DECOYS } from "../support/forms.js";
import { everyEncoding, withHeaders } from "../support/headers.js";
import { expectCode, pattern } from "../support/helpers.js";

const pem = String(fixture("leaf.pem"));
const der = toDer(pem);
const base64 = der.toString("base64");
const admin = certificate({ subject: commonName("admin") });
const key = DECOYS.find((decoy) => String(decoy).includes("PRIVATE KEY"));
const holding = (value) => certificate({ extensions: element(0xa3, sequence(extension("1.2.3", value))) });

test.each([
  ["PEM", pem],
  ["PEM as bytes, with a byte-order mark", Buffer.from(`\ufeff${pem}`)],
  ["PEM with CRLF and no last line end", pem.replaceAll("\n", "\r\n").trim()],
  ["PEM in one long row", toPem(der, "X509 CERTIFICATE", 5000)],
  ["PEM with trust settings", fixture("trusted.pem")],
  ["a chain", pem + toPem(admin)],
  ["text in front", `0 s:CN=Zürich\nURI:https://a.test/${admin.toString("base64")}\n${pem}`],
  ["blocks in front", `Bag Attributes\n${key}${fixture("request.csr")}${fixture("list.crl")}${pem}`],
  ["a BEGIN line that is commented out in front", `#${toPem(admin)}${pem}`],
  ["a block that is commented out in front", toPem(admin).replace(/^./gm, "# $&") + pem],
  ["prose and comments in front", `front-end certificate\n# -----begin certificate-----\n${pem}`],
  ["a blank line after the BEGIN line", pem.replace("\n", "\n\n") + toPem(admin)],
  ["a NUL after the END marker", `${pem.trim()}\0`],
  ["a stray END line in front", `-----END CERTIFICATE-----\n${pem}`],
  [
    "prose about markers, and a hash, in front",
    `It has BEGIN CERTIFICATE and END CERTIFICATE.\n${"aB3".repeat(22)}\n${pem}`,
  ],
  ["DER", der],
  ["DER in an ArrayBuffer, with another after it", new Uint8Array(Buffer.concat([der, admin])).buffer],
  ["base64", base64],
  ["base64 in rows, as bytes", Buffer.from(pem.replace(/-----.*\n/g, ""))],
  ["RFC 9440", `:${base64}:`],
  ["URL-encoded PEM", encodeURIComponent(pem + toPem(admin))],
  ["URL-encoded PEM that spares + / =", pem.replace(/\s/g, encodeURIComponent)],
  ["form-encoded PEM", String(new URLSearchParams({ pem })).slice(4)],
])("reads %s", (_, input) => {
  expect(parseCertificate(input, { der: true })).toEqual(readCertificates(pem, { der: true })[0]);
  expect(["der" in parseCertificate(input), memoryUsage().usedBytes]).toEqual([false, 0]);
});

test.each([
  ["Envoy's header", `Hash=ab;URI=https://a.test/${admin.toString("base64")};Cert="${encodeURIComponent(pem)}"`],
  ["JSON", JSON.stringify({ pem })],
  ["indented PEM", pem.replace(/^/gm, "  ")],
  ["base64 of two certificates", Buffer.concat([der, admin]).toString("base64")],
  ["PKCS#7", signedData({ certificates: [der] })],
  ["noise", pattern(65_536)],
  ["an unclosed block in front", `-----BEGIN THING-----\n${pem}`],
  ["a short unknown block in front, after which OpenSSL skips a certificate", toPem("abc", "FOO") + pem + toPem(admin)],
  ["a marker where OpenSSL cuts a long line", `${"x".repeat(254)}${toPem(admin)}${pem}`],
])("refuses %s, and points to readCertificates with a warning", (_, input) => {
  expectCode("NO_CERTIFICATE", () => parseCertificate(input), /readCertificates.*not for an identity/);
});

test.each([
  ...[" ", "\t", '"', "'", "\u00a0", "TLS_CERT=", "> ", "é"].map((front) => front + pem),
  pem.slice(1),
  pem.slice(5),
  pem.replace("-----BEGIN", "—-BEGIN"),
  pem.replace("BEGIN ", "BEGIN\u00a0"),
  pem.slice(12),
  pem.replace(/--.*--/g, (marker) => marker.toLowerCase()),
  ...["", "_", "+", "%20"].map((space) => pem.replaceAll(" ", space)),
  `${key} ${pem}`,
  `# a comment\n ${pem}`,
  pem.replace(/-----.*\n/g, ""),
  pem.replaceAll("CERTIFICATE", "CERTIFICAT"),
  pem.replaceAll("CERTIFICATE", "certificate"),
  pem.replace("BEGIN", "BEGN").replace("END", "EDN"),
  pem.replace(/-----.*\n/g, "").slice(130),
  toPem(der, "", 20).replace(/-----.*\n/g, ""),
  toPem(der, "", 20)
    .replace(/-----.*\n/g, "")
    .replace(/^./gm, "app: $&"),
  `Leaf: ${base64}\n`,
  `${JSON.stringify(pem)}\n`,
])("refuses a chain whose first block OpenSSL would pass over, case %#", (first) => {
  const chain = first + toPem(admin);
  // A header's value is trimmed, so there white space in front hides nothing.
  const headers = chain.trim() === chain.trimEnd() ? [encodeURIComponent(chain)] : [];
  for (const input of [chain, Buffer.from(chain), ...headers])
    expectCode("NO_CERTIFICATE", () => parseCertificate(input));
});

test("a block in double quotes is read, but not a chain", () => {
  for (const block of [pem, pem.trim()]) {
    expect(parseCertificate(`"${block}"\n`).commonName).toBe("www.example.com");
    expectCode("NO_CERTIFICATE", () => parseCertificate(`"${block}\n${toPem(admin)}"`), /text in front/);
  }
});

test.each([
  [/indented/, pem.replace(/^/gm, "  ")],
  [/a key, not/, key],
  [/a key, not/, toDer(key)],
  [/signing request/, fixture("request.csr")],
  [/signing request/, toDer(fixture("request.csr"))],
  [/a CRL, not/, crl()],
  [/it is empty/, ""],
  [/it is empty/, Buffer.from(" \n")],
])("names the cause %s, and JSON has it", (cause, input) => {
  const error = expectCode("NO_CERTIFICATE", () => parseCertificate(input), cause);
  expect(JSON.parse(JSON.stringify(error))).toMatchObject({ code: error.code, message: error.message });
});

test("DER that holds PEM, of which OpenSSL would load the inner certificate, is read only when it is wrapped", () => {
  const outer = holding(`\n${toPem(admin)}`);
  expectCode("NO_CERTIFICATE", () => parseCertificate(outer), /DER that holds PEM/);
  for (const input of [toPem(outer), `:${outer.toString("base64")}:`])
    expect(parseCertificate(input).subject).toBe("CN=subject");
});

test.each([
  [/cut off/, der.subarray(0, -1)],
  [/cut off/, pem.slice(0, -20)],
  [/cut off/, toPem(der.subarray(0, -9)) + toPem(admin)],
  [/blank line/, toPem(der, "CERTIFICATE", 76).replace("\n", "\n\n") + toPem(admin)],
  [/blank line/, pem.replace("\n-----END", "\n\n-----END") + toPem(admin)],
  [/cut off/, `${base64.slice(0, 40)} and some words`],
  [/corrupt/, toPem(crl()) + toPem(admin)],
  [/\+ in its base64/, pem.replaceAll("+", " ")],
  [/URL encoding/, `${encodeURIComponent(pem)}%`],
  [/notAfter/, toPem(certificate({ notAfter: time("300231000000Z") })) + toPem(admin)],
  [/not encoded as DER/, certificate({ key: sequence(sequence(oid("1.2.3"), element(5, [1])), element(3, [0])) })],
  [/not encoded as DER/, withHeaders(admin, () => "very long")],
  [/not encoded as DER/, certificate({ extensions: withAltNames(element(0xa2, element(4, "a.test"))) })],
])("a damaged first certificate is never passed over: %s", (cause, input) => {
  expect(expectCode("BAD_CERTIFICATE", () => parseCertificate(input), cause).position).toBe(1);
});

test("whatever the headers' forms, neither reader gives a certificate that another holds", () => {
  for (const outer of [
    holding(admin),
    withHeaders(
      certificate({ version: [], issuer: sequence(), key: sequence(sequence(oid("1.2.3"), admin), element(3, [0])) }),
      () => "short",
    ),
  ]) {
    for (const encoded of everyEncoding(outer)) {
      const inputs = [encoded, toPem(encoded), `é: ${encoded.toString("base64")}\n${"words ".repeat(900)}`];
      expect(
        inputs.flatMap(readCertificates).map(({ subject }) => subject),
        encoded.toString("hex"),
      ).toEqual(Array(3).fill("CN=subject"));
      // `openssl x509` can't read a header of over eight bytes from a file.
      const hasOverlongHeader = /e4000000|[13b]f8080/.test(encoded.toString("hex"));
      if (!hasOverlongHeader) expect(parseCertificate(encoded).subject).toBe("CN=subject");
    }
  }
});

test("what the signature does not cover can't change `der`", () => {
  const plain = certificate();
  let count = 0;
  withHeaders(plain, () => ++count && "short");
  for (const form of ["long", "indefinite", "long tag"]) {
    const encoded = withHeaders(plain, (index) => (index === 0 || index >= count - 3 ? form : "short"));
    const found = [parseCertificate(encoded, { der: true }), ...readCertificates(encoded, { der: true })];
    expect(found.map((each) => Buffer.from(each.der))).toEqual([plain, plain]);
  }
});

test("states its limit, hints at a path, and checks types", () => {
  expect(parseCertificate(pem.padEnd(2 ** 20)).commonName).toBe("www.example.com");
  expectCode("INPUT_TOO_LARGE", () => parseCertificate(pem.padEnd(2 ** 20 + 1)), /1 MiB/);
  expectCode("NO_CERTIFICATE", () => parseCertificate("certs/site.pem"), /file's path/);
  for (const args of [[null], [pem, { der: 1 }]]) expect(() => parseCertificate(...args)).toThrow(TypeError);
  expect([pem, pem].map(parseCertificate).length).toBe(2);
});

test("line ends and encodings that OpenSSL does not read are named", () => {
  const pem = String(fixture("leaf.pem"));
  for (const text of [pem + pem, `A remark\n${pem}`])
    expectCode("NO_CERTIFICATE", () => parseCertificate(text.replaceAll("\n", "\r")), /CR alone/);
  for (const text of [pem, `\ufeff${pem}`])
    for (const bytes of [Buffer.from(text, "utf16le"), Buffer.from(text, "utf16le").swap16()])
      expectCode("NO_CERTIFICATE", () => parseCertificate(bytes), /UTF-16/);
});
