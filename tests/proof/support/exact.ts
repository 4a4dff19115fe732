// parseCertificate's rule: it gives the certificate that `openssl x509` loads from the same input, or it throws.
import { expect } from "vitest";
import { BioError, parseCertificate } from "../../../ts/index.js";
import { askNative } from "./oracle.js";

const latin1 = (value) => Buffer.from(String(value)).toString("latin1");

function parsed(input) {
  try {
    return parseCertificate(input, { der: true });
  } catch (error) {
    if (!(error instanceof BioError)) throw error;
    return undefined;
  }
}

/** Checks every field. Returns how many of the inputs we read, and how many OpenSSL did. */
export function expectExact(inputs) {
  const loaded = askNative(inputs.map((input) => ["load", 0, 0, Buffer.from(input)]));
  const both = inputs
    .map((input, index) => ({ input, ours: parsed(input), der: loaded[index][0] }))
    .filter(({ ours }) => ours);
  const fields = askNative(both.map(({ der }) => ["certificate", 0, 0, der]));
  const names = askNative(both.map(({ der }) => ["names", 0, 0, der]));
  for (const [index, { input, ours, der }] of both.entries()) {
    const shown = Buffer.from(input).toString("base64");
    expect(Buffer.from(ours.der).toString("latin1"), shown).toBe(der);
    const { subject, issuer, serialNumber, notBefore, notAfter, commonName, altNames } = ours;
    const printed = [subject, issuer, serialNumber, notBefore, notAfter].map(latin1);
    // Difference: rare-attributes. A changed bit can make any identifier.
    const first = /(^|[,+])\d\.\d/.test(`${subject},${issuer}`) ? 2 : 0;
    expect(printed.slice(first), shown).toEqual(fields[index].slice(first));
    if (names[index][0] !== -1) expect(latin1(commonName), shown).toBe(names[index][0]);
    // We give text, with U+FFFD for what is not UTF-8.
    const expected = names[index].slice(1).map((name) => Buffer.from(name, "latin1").toString());
    if (/\d\.\d+\.\d+[:=]|ID:\d/.test(altNames.join())) expect(altNames.length, shown).toBe(expected.length);
    else expect(altNames, shown).toEqual(expected);
  }
  return { ours: both.length, theirs: loaded.filter((row) => row.length > 0).length };
}
