import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { parseCertificate } from "../../ts/index.js";
import { certificate, commonName, fixture, toDer, toPem } from "../support/der.js";
import { expectCode } from "../support/helpers.js";
import { lockedStore } from "../support/pkcs12.js";
import { HEADER_VALUES } from "../support/proxies.js";

const leaf = toDer(fixture("leaf.pem"));
const admin = certificate({ subject: commonName("admin") });
const derOf = (value) => Buffer.from(parseCertificate(value, { der: true }).der);

// Each proxy was run with that setting, and given the same client certificate.
test.each(Object.entries(JSON.parse(String(fixture("proxy-headers.json")))))("reads what %s sends", (_, value) => {
  expect(createHash("sha256").update(derOf(value)).digest("hex")).toBe(
    "652fefe7dbb1c408cda0f04096ad340c3e3ebb8ca75c1f1538fdfe259b992e88",
  );
});

test.each(Object.entries(HEADER_VALUES))("reads %s when it is the whole input", (_, write) => {
  for (const der of [leaf, admin])
    expect([derOf(write(der)), derOf(Buffer.from(` ${write(der)}\n`))]).toEqual([der, der]);
  expectCode("NO_CERTIFICATE", () => parseCertificate(`cert=${write(leaf)}`));
  expectCode("BAD_CERTIFICATE", () => parseCertificate(write(leaf.subarray(0, -9))));
});

test.each(Object.entries({ ...HEADER_VALUES, "decoded PEM": toPem }))(
  "refuses %s joined to any other value",
  (_, write) => {
    const others = [...Object.values(HEADER_VALUES).map((other) => other(admin)), toPem(admin), "junk", "100%"];
    for (const [other, comma] of others.flatMap((each) => [",", ", "].map((sign) => [each, sign]))) {
      for (const joined of [write(leaf) + comma + other, other + comma + write(leaf)])
        expectCode("NO_CERTIFICATE", () => parseCertificate(joined), /several/);
    }
  },
);

test("refuses a list whose comma is escaped or encoded too, and two blocks on one line", () => {
  const [first, second] = [admin, leaf].map((der) => der.toString("base64"));
  const blocks = `${toPem(admin)},${toPem(leaf)}`;
  const oneLine = (toPem(admin) + toPem(leaf)).replaceAll("\n", " ");
  for (const value of [encodeURIComponent(`${first},${second}`), encodeURIComponent(blocks), btoa(blocks), oneLine])
    expectCode("NO_CERTIFICATE", () => parseCertificate(value), /several/);
});

test("a comma in the text around a file's block is no list", () => {
  expect(derOf(`subject=CN = a, O = b\n${toPem(leaf)}issuer=CN = c, O = d\n`)).toEqual(leaf);
});

test.each([
  [/PKCS#12/, "locked", lockedStore([leaf], "x")],
  [/PKCS#12/, "locked", lockedStore([leaf], "x").toString("base64")],
  [/PKCS#12/, "locked", toPem(lockedStore([leaf], "x"), "PKCS12")],
  [/read as text/, "damaged", leaf.toString()],
  [/read as text/, "damaged", leaf.toString("latin1")],
  [/read as text/, "damaged", Buffer.from(leaf.toString())],
  [/signing request/, "something else", fixture("request.csr")],
  [/a CRL/, "something else", toDer(fixture("list.crl"))],
  [/not a certificate/, "unknown", "(null)"],
])("says %s, for the reason %s", (words, reason, input) => {
  expect(expectCode("NO_CERTIFICATE", () => parseCertificate(input), words).reason).toBe(reason);
});
