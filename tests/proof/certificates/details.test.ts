import { generateKeyPairSync } from "node:crypto";
import { expect, test } from "vitest";
import { inspectCertificate, matchesHost } from "../../../ts/details.js";
import { ALGORITHMS, CURVES } from "../../../ts/generated/algorithms.js";
import { withAltNames } from "../../support/containers.js";
import { attribute, certificate, element, oid, sequence, set, toDer } from "../../support/der.js";
import { address, dnsName, EXTENSIONS, withExtensions } from "../../support/extensions.js";
import { joined } from "../../support/helpers.js";
import { KEYS } from "../../support/issuing.js";
import { randomSource } from "../support/mutate.js";
import { askNative, systemRoots } from "../support/oracle.js";

const USAGES = `digitalSignature nonRepudiation keyEncipherment dataEncipherment keyAgreement keyCertSign cRLSign
  encipherOnly decipherOnly`.split(/\s+/);
const PURPOSES = { serverAuth: 1, clientAuth: 2, codeSigning: 3, emailProtection: 4, timeStamping: 8, OCSPSigning: 9 };
const dotted = (name) =>
  name in PURPOSES ? `1.3.6.1.5.5.7.3.${PURPOSES[name]}` : name.replace("anyExtendedKeyUsage", "2.5.29.37.0");

/** Our details as the oracle lists them. */
function ourFacts(der) {
  const details = inspectCertificate(der);
  const { algorithm, bits, curve } = details.publicKey;
  const { signatureAlgorithm, sha1Fingerprint, sha256Fingerprint, pathLength, subjectKeyId, authorityKeyId } = details;
  const facts = {
    ...{ algorithm, bits, curve, signatureAlgorithm, sha1Fingerprint, sha256Fingerprint },
    ...{ isCa: details.isCa ? "" : null, pathLength, subjectKeyId, authorityKeyId },
    keyUsage: details.keyUsage && USAGES.map((usage) => Number(details.keyUsage.includes(usage))).join(""),
    extendedKeyUsage: details.extendedKeyUsage?.map(dotted).join(" "),
    ...{ ocspUrls: details.ocspUrls, caIssuerUrls: details.caIssuerUrls, crlUrls: details.crlUrls },
  };
  return Object.entries(facts)
    .flatMap(([name, values]) => [values ?? []].flat().map((value) => `${name}=${value}`))
    .sort();
}

function nativeFacts(certificates) {
  return askNative(certificates.map((der) => ["details", 0, 0, der])).map((fields) =>
    fields.flatMap((name, at) => (at % 2 ? [] : `${name}=${Buffer.from(fields[at + 1], "latin1")}`)).sort(),
  );
}

test("the system's roots", () => {
  const roots = systemRoots()
    .match(/-----BEGIN[^-]*-----[^-]*/g)
    .map(toDer);
  expect(roots.length).toBeGreaterThan(100);
  expect(roots.map(ourFacts)).toEqual(nativeFacts(roots));
});

test("a key of each algorithm and curve that we name", () => {
  const isPostQuantum = (name) => /^(ML|SLH)-/.test(name);
  const kinds = [
    ...["RSA", "RSA-PSS", "DSA", "ED25519", "ED448", "X25519", "X448"],
    ...Object.values(ALGORITHMS).filter((name) => isPostQuantum(name) && !name.includes("WITH")),
    ...Object.values(CURVES).map(([name]) => (name === "SM2" ? name : `EC ${name}`)),
  ];
  const made = askNative(kinds.map((kind) => ["makeCertificate", 0, 0, kind])).map(([der]) =>
    Buffer.from(der, "latin1"),
  );
  expect(kinds.length).toBeGreaterThan(30);
  expect(made.map(ourFacts)).toEqual(nativeFacts(made));
});

test("a curve that is given by its parameters, and RSA under X.500's identifier", () => {
  const spelt = (namedCurve) =>
    generateKeyPairSync("ec", { namedCurve, paramEncoding: "explicit" }).publicKey.export({
      type: "spki",
      format: "der",
    });
  const numbers = KEYS.rsa.publicKey.export({ type: "pkcs1", format: "der" });
  const keys = [
    ...["P-256", "P-521", "secp160r1", "sect233k1"].map(spelt),
    sequence(sequence(oid("2.5.8.1.1"), element(2, [8, 0])), element(3, [0], numbers)),
  ];
  const ders = keys.map((key) => certificate({ key }));
  const ours = ders.map((der) => `bits=${inspectCertificate(der).publicKey.bits}`);
  expect(ours).toEqual(nativeFacts(ders).map((facts) => facts.find((fact) => fact.startsWith("bits="))));
  expect(ours.join()).toBe("bits=256,bits=521,bits=161,bits=232,bits=2048");
});

test("20,000 mutated extensions", () => {
  const { below, pick } = randomSource(1);
  const mutants = Array.from({ length: 20_000 }, () => {
    const [type, sound] = pick(Object.values(EXTENSIONS));
    const value = Buffer.from(sound);
    for (let left = 1 + below(2); left > 0; left--) {
      const at = below(value.length);
      value[at] = pick([value[at] ^ (1 << below(8)), value[at] - 1, below(256), 0x80 + below(9), 0xa0 + below(9), 0]);
    }
    return {
      value,
      changes: value.filter((byte, at) => byte !== sound[at]),
      der: withExtensions([[type, below(9) ? value : joined(value, [below(256)])]]),
    };
  });
  const native = nativeFacts(mutants.map(({ der }) => der));
  const unexplained = [];
  const counts = { same: 0, bothRefuse: 0, stricter: 0 };
  for (const [index, { der, value, changes }] of mutants.entries()) {
    const refusal = native[index].find((fact) => fact.startsWith("refused="));
    try {
      expect(ourFacts(der), value.toString("hex")).toEqual(native[index]);
      counts.same++;
    } catch (error) {
      if (error.code !== "BAD_CERTIFICATE") throw error;
      if (refusal !== undefined) expect(error.message).toContain(`its ${refusal.slice(8)} extension`);
      // Difference: strict-extensions
      else if (!changes.some((byte) => REFUSED.includes(byte)) && !hasOddRelativeName(value))
        unexplained.push(value.toString("hex"));
      counts[refusal === undefined ? "stricter" : "bothRefuse"]++;
    }
  }
  expect(unexplained).toEqual([]);
  expect(Math.min(...Object.values(counts))).toBeGreaterThan(100);
});

/** A NUL, the tags of lists that are not marked as constructed, and those of strings in pieces. */
const REFUSED = [
  0, 0x10, 0x11, 0x80, 0x81, 0x82, 0x23, 0x24, 0x2c, 0x33, 0x34, 0x36, 0x3e, 0xa0, 0xa1, 0xa2, 0xa6, 0xa7,
];

/** OpenSSL does not look at the text of a name that is relative to a CRL's issuer. */
const hasOddRelativeName = (value) => value.length > 100 && value[1] === 0x75 && !value.includes("\x0c\x08relative");

const [NO_PARTIAL_WILDCARDS, NEVER_CHECK_SUBJECT] = [0x4, 0x20];

test.each([
  ["openssl", 0],
  ["browser", NO_PARTIAL_WILDCARDS | NEVER_CHECK_SUBJECT],
])("30,000 hosts against generated names, by the %s rules", (rules, flags) => {
  const { below, pick } = randomSource(2);
  const some = (most, make) => Array.from({ length: below(most + 1) }, make);
  // Difference: browser-hosts. With these labels, browsers and OpenSSL part ways.
  const odd = rules === "openssl" ? ["-a", "a_b", "", "é"] : [];
  const LABELS = ["a", "a", "A", "b", "ab", "xn--a", "a-b", "1", ...odd];
  const name = (wildcards) => [
    pick([...LABELS, ...wildcards]),
    ...some(2, () => pick(["a", "a", "a", ...LABELS, "*"])),
  ];
  const pattern = () => name(["*", "*", "*", "*", "a*", "*b", "a*b", "xn--*", "**"]).join(".");
  const ADDRESSES = ["1.1.1.1", "1.1.1.01", "1.1.1", "::1", "0:0::1", "::1.1.1.1", "::", "1.1.1.1 ", "256.1.1.1"];
  const text = () =>
    pick([
      () => element(pick([12, 12, 19, 20, 22]), pattern()),
      () => element(30, Buffer.from(pattern(), "utf16le").swap16()),
      () => element(3, [0, 97]),
    ])();
  const altName = () =>
    pick([
      dnsName(pattern()),
      dnsName(pattern()),
      address(1, 1, 1, 1),
      address(...Array(15).fill(0), 1),
      element(0x81, "a"),
    ]);
  const cases = Array.from({ length: 30_000 }, () => {
    const subject = sequence(...some(2, () => set(attribute(pick(["2.5.4.3", "2.5.4.3", "2.5.4.10"]), text()))));
    const der = certificate({ subject, extensions: below(3) ? withAltNames(...some(4, altName)) : [] });
    return [der, below(5) ? name([]).join(".") : pick(ADDRESSES)];
  });
  const native = askNative(cases.map(([der, host]) => ["host", flags, 0, joined(der, host)])).map(
    ([result], at) => result === 1 && !(rules === "browser" && /[* ]/.test(cases[at][1])),
  );
  const differing = cases.filter(
    ([der, host], at) => matchesHost(inspectCertificate(der), host, { rules }) !== native[at],
  );
  expect(differing.map(([der, host]) => `${host} ${der.toString("hex")}`)).toEqual([]);
  expect(native.filter(Boolean).length).toBeGreaterThan(500);
});
