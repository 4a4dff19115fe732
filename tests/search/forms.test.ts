// The rule: every object in the input is returned in order, or the call throws.
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readCertificates, readCrls, scan } from "../../ts/index.js";
import {
  extension,
  javaKeystore,
  ocspResponse,
  signedData,
  signer,
  tar,
  timestampReply,
  timestampToken,
} from "../support/containers.js";
import { certificate, commonName, crl, element, oid, sequence, set, time, toPem } from "../support/der.js";
import { DECOYS, FORMS } from "../support/forms.js";
import { expectCode, pattern, runs } from "../support/helpers.js";

const named = (name, fields?) => certificate({ subject: commonName(name), ...fields });
const [a, b, c] = ["a", "b", "c"].map((name) => named(name));
const namesIn = (input) => readCertificates(input).map((each) => each.commonName);
const joined = (...parts) => Buffer.concat(parts.flatMap((part) => [Buffer.from(part), Buffer.from("\n")]));
const RUNS = runs(3000);

describe.each(Object.entries(FORMS))("%s", (_, form) => {
  test("gives the very bytes, alone and between other certificates", () => {
    for (const name of ["x", "xy", "xyz"]) {
      const der = named(name, { signature: pattern(64, name.length) });
      const alone = readCertificates(form(der, "CERTIFICATE"), { der: true });
      expect(alone.map((each) => Buffer.from(each.der))).toEqual([der]);
      expect(namesIn(joined(toPem(a), form(der, "CERTIFICATE"), b))).toEqual(["a", name, "b"]);
    }
  });

  test("holds a CRL as well", () => {
    expect(readCrls(joined(toPem(a), form(crl(), "X509 CRL")))).toEqual(readCrls(crl()));
    expect(namesIn(joined(form(crl(), "X509 CRL"), toPem(a)))).toEqual(["a"]);
  });
});

const member = fc.record({
  form: fc.constantFrom(...Object.keys(FORMS)),
  decoys: fc.array(fc.constantFrom(...DECOYS), { maxLength: 2 }),
  padding: fc.nat(200),
  signatureSize: fc.constantFrom(64, 71, 256, 512),
  isVersion1: fc.boolean(),
  seed: fc.nat(),
});
const mixtures = fc.array(member, { minLength: 1, maxLength: 5 });

function derOf({ padding, signatureSize, isVersion1, seed }, index) {
  const fields = {
    signature: pattern(signatureSize, seed),
    serial: [1 + (seed % 100)],
    issuer: commonName("i".repeat(1 + padding)),
  };
  return named(`n${index}`, isVersion1 ? { ...fields, version: [] } : fields);
}

const fileOf = (members, ders) =>
  joined(...members.flatMap(({ form, decoys }, index) => [FORMS[form](ders[index], "CERTIFICATE"), ...decoys]));

test("in any mixture of forms and decoys, all are found", () => {
  const property = fc.property(mixtures, fc.boolean(), (members, isEncoded) => {
    const ders = members.map(derOf);
    const file = fileOf(members, ders);
    const found = readCertificates(isEncoded ? file.toString("base64") : file, { der: true });
    expect(found.map((each) => Buffer.from(each.der).toString("hex"))).toEqual(ders.map((der) => der.toString("hex")));
  });
  fc.assert(property, RUNS);
});

test("and cutting any one of them throws", () => {
  const property = fc.property(mixtures, fc.nat(), fc.nat(), (members, which, at) => {
    const ders = members.map(derOf);
    const index = which % ders.length;
    const { form, signatureSize } = members[index];
    // In binary, nothing shows that a signature's last bytes are those of whatever follows.
    const isBinary = Buffer.from(FORMS[form](ders[index], "CERTIFICATE")).includes(ders[index]) || /JKS/.test(form);
    const longest = ders[index].length - 1 - (isBinary ? signatureSize : 0);
    ders[index] = ders[index].subarray(0, 32 + (at % (longest - 31)));
    expectCode("BAD_CERTIFICATE", () => readCertificates(fileOf(members, ders)));
  });
  fc.assert(property, RUNS);
});

test.each(["DER", "PEM", "a setting", "bare rows", "hex"])(
  "DER that is cut within its signature can't swallow a %s after it",
  (form) => {
    const long = named("long", { signature: pattern(512) });
    for (let lost = 1; lost < 512; lost++) {
      const input = Buffer.concat([long.subarray(0, -lost), Buffer.from(FORMS[form](b, "CERTIFICATE"))]);
      // A few bytes of a marker or a name may go unnoticed, since they hide nothing.
      if (lost < 30 && /PEM|setting/.test(form)) continue;
      expectCode("BAD_CERTIFICATE", () => readCertificates(input));
    }
  },
);

test("PKCS#7 gives its own certificates, then its content's, then its timestamp's", () => {
  const stamp = sequence(oid("1.2.840.113549.1.9.16.2.14"), set(timestampToken("20260101000000Z", [c])));
  const attributeCertificate = element(0xa2, sequence());
  const signers = [signer("260101000000Z", stamp)];
  expect(namesIn(signedData({ certificates: [attributeCertificate, a], content: element(4, b), signers }))).toEqual([
    "a",
    "b",
    "c",
  ]);
});

test.each([
  ["an OCSP response", ocspResponse({ certificates: [a, b] })],
  ["one by a named responder", ocspResponse({ certificates: [a, b], byName: true })],
  ["a timestamp reply", timestampReply(timestampToken("20260101000000Z", [a, b]))],
  ["a keystore", javaKeystore([a, b])],
  ["one value of several objects", Buffer.concat([a, Buffer.from(`\n${toPem(b)}`)])],
])("reads %s, in binary and in text, and not when it is cut", (_, file) => {
  for (const form of ["DER", "PEM", "a setting", "bare rows", "a container's log"]) {
    if (form.includes("log") && file[0] !== 0x30) continue;
    expect(namesIn(FORMS[form](file, "THING")), form).toEqual(["a", "b"]);
    expectCode("BAD_CERTIFICATE", () => readCertificates(FORMS[form](file.subarray(0, -100), "THING")));
  }
});

test("never looks inside a certificate or a CRL", () => {
  const extensions = sequence(extension("1.2.3", b), extension("1.2.4", toPem(c)));
  const outer = named("outer", { extensions: element(0xa3, extensions) });
  for (const form of Object.values(FORMS)) expect(namesIn(form(outer, "CERTIFICATE"))).toEqual(["outer"]);
  expectCode("NO_CERTIFICATE", () => readCertificates(crl({ revoked: element(0xa0, extensions) })), /use readCrls/);
});

test.each([
  ["each line", (pem) => pem.replace(/^./gm, "# $&")],
  ["each line, indented", (pem) => pem.replace(/^./gm, "  ##$&")],
  ["its markers", (pem) => pem.replace(/^-/gm, "#-")],
])("a block with # before %s is skipped", (_, comment) => {
  expect(namesIn(toPem(a) + comment(toPem(b)) + toPem(c))).toEqual(["a", "c"]);
  expectCode("NO_CERTIFICATE", () => readCertificates(comment(toPem(b))), /commented out/);
});

test("a comment that only shares a line with a certificate hides nothing", () => {
  expect(namesIn(`# Issuer: someone\n${toPem(a)}`.replaceAll("\n", " "))).toEqual(["a"]);
  expect(namesIn(`# -----BEGIN CERTIFICATE-----\ncert: ${a.toString("base64")}`)).toEqual(["a"]);
});

test("a damaged CRL costs no certificate, nor the reverse", () => {
  expect(namesIn(toPem(crl().subarray(0, 90), "X509 CRL") + toPem(a))).toEqual(["a"]);
  expect(readCrls(toPem(a.subarray(0, 90)) + toPem(crl(), "X509 CRL")).length).toBe(1);
});

const storedZip = joined("PK\x03\x04 stored", toPem(a), "PK\x03\x04 deflated");

test.each([
  [/zip archive: unpack/, storedZip],
  [/zip archive: unpack/, joined(toPem(b), storedZip.toString("base64"))],
  [/gzip data: unpack/, gzipSync(toPem(a), { level: 0 })],
  [/gzip data: unpack/, gzipSync(toPem(a)).toString("base64")],
  [/gzip data: unpack/, tar([toPem(a), gzipSync(toPem(b))])],
  [/more than 6 layers/, toPem(a) + Array.from({ length: 6 }).reduce((text) => btoa(text), toPem(b))],
])("refuses the whole input: %s", (advice, input) => {
  expectCode("NO_CERTIFICATE", () => readCertificates(input), advice);
});

test.each([
  ["UTF-8", (der) => der.toString()],
  ["Latin-1", (der) => der.toString("latin1")],
  ["Windows-1252", (der) => der.toString("latin1").replaceAll("\x82", "\u201a")],
  ["UTF-8, then saved", (der) => Buffer.from(der.toString())],
])("names DER that was read as %s", (_, misread) => {
  const der = named("a", { signature: pattern(256) });
  expectCode(
    "BAD_CERTIFICATE",
    () => readCertificates(joined(toPem(b), misread(der))),
    /Certificate 2 .*binary that was read as text/,
  );
});

test("names a + that became a space, wherever it stood", () => {
  for (let size = 200; size < 500; size++) {
    const der = named("a", { signature: pattern(size, size) });
    for (const text of [toPem(der), `cert=${der.toString("base64")}\nand more`].filter((each) => each.includes("+")))
      expectCode(
        "BAD_CERTIFICATE",
        () => readCertificates(text.replaceAll("+", " ")),
        /\+ in its base64 has become a space/,
      );
  }
});

test("a lost or corrupt beginning is damage, with or without armour", () => {
  const text = b.toString("base64");
  for (const rest of [text.slice(17), `X${text.slice(1)}`, b.subarray(1), b.with(8, 0)])
    expectCode("BAD_CERTIFICATE", () => readCertificates(joined(toPem(a), rest)), /Certificate 2 .*(lost|corrupt)/);
});

test.each([
  ["a name", {}],
  ["no name", { subject: sequence() }],
  ["late dates", { notBefore: time("20500101000000Z"), notAfter: time("20510101000000Z") }],
])("a certificate with %s that has lost any of the bytes before its dates is never called a CRL", (_, fields) => {
  const der = named("b", fields);
  const dates = der.toString("latin1").search(/\d{12,14}Z/) - 2;
  for (let lost = 1; lost <= dates; lost++)
    expectCode(
      "BAD_CERTIFICATE",
      () => readCertificates(joined(toPem(a), der.subarray(lost).toString("base64"))),
      /^Certificate 2 /,
    );
});

test.each(DECOYS.map((decoy, index) => [index, decoy]))("decoy %d alone is no damaged certificate", (_, decoy) => {
  expectCode("NO_CERTIFICATE", () => readCertificates(decoy));
});

test("the text after a cut does not turn a version 1 certificate into a damaged CRL", () => {
  const old = named("old", { version: [], issuer: commonName("i".repeat(99)) });
  const cut = old.subarray(0, old.lastIndexOf("iii"));
  for (const text of ["abc7", "abc8"])
    expectCode("BAD_CERTIFICATE", () =>
      readCertificates(Buffer.concat([cut, Buffer.from(text.repeat(99) + toPem(a))])),
    );
});

test("a cut that prose follows is not blamed on a lost +", () => {
  const pem = toPem(named("a", { signature: Buffer.alloc(300, 0x5a) })).replaceAll("+", "A");
  for (let size = 60; size < pem.length - 40; size++) {
    for (const prose of [" and so on", "\nThe rest of the file was lost when the disk filled up. ".repeat(9)]) {
      const messages = scan(pem.slice(0, size) + prose).map(({ error }) => error?.message);
      expect(messages.join(), pem.slice(0, size) + prose).not.toMatch(/become a space/);
    }
  }
});

test("a + in percent-encoded DER is what the other escapes show it to be, or else a problem", () => {
  const encoded = (der, spared, space = "%20") =>
    Array.from(der, (byte) =>
      byte === 0x20 ? space : spared.includes(byte) ? "+" : `%${byte.toString(16).padStart(2, "0")}`,
    ).join("");
  const outcome = (text) =>
    scan(text, { der: true }).map(({ certificate, error }) => error?.message ?? Buffer.from(certificate.der));
  const [both, plus] = ["a+b c.test", "a+b.test"].map((name) => certificate({ subject: commonName(name) }));
  const inDoubt = [expect.stringMatching(/whether a \+ in it is a plus or a space/)];
  expect(outcome(encoded(both, [0x2b]))).toEqual([both]);
  expect(outcome(encoded(both, [], "+"))).toEqual([both]);
  expect(outcome(encoded(plus, []))).toEqual([plus]);
  expect(outcome(encoded(plus, [0x2b]))).toEqual(inDoubt);
  expect(outcome(encoded(both, [0x2b], "+"))).toEqual(inDoubt);
  expect(outcome(`${encoded(both, []).replace("%20", "+")}%20`)).toEqual(inDoubt);
  expect(
    outcome(
      encoded(
        pattern(300)
          .with(9, 0x2b)
          .filter((byte) => byte !== 0x20),
        [0x2b],
      ),
    ),
  ).toEqual([]);
});
