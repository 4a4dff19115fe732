import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { rootCertificates } from "node:tls";
import { expect, test } from "vitest";
import { readCertificates } from "../../../ts/index.js";
import { extension, withAltNames } from "../../support/containers.js";
import { certificate, commonName, element, fixture, oid, sequence, toDer, toPem, utf8 } from "../../support/der.js";
import { everyEncoding, withHeaders } from "../../support/headers.js";
import { expectExact } from "../support/exact.js";
import { askNative, systemRoots } from "../support/oracle.js";

const [user, admin] = ["user", "admin"].map((name) => certificate({ subject: commonName(name) }));

test("the oracle loads what the openssl command does", () => {
  const chain = toPem(user) + toPem(admin);
  const inputs = [
    chain,
    toPem("abc", "FOO") + chain,
    fixture("request.csr") + chain,
    Buffer.concat([user, Buffer.from(`\n${toPem(admin)}`)]),
    withHeaders(user, () => "indefinite"),
    "none",
  ];
  const written = inputs.map((input) => {
    writeFileSync("build/proof/input", input);
    return spawnSync("build/native/openssl", ["x509", "-in", "build/proof/input", "-outform", "DER"], {
      encoding: "latin1",
    }).stdout;
  });
  expect(new Set(written).size).toBe(4);
  expect(askNative(inputs.map((input) => ["load", 0, 0, Buffer.from(input)])).map(([der = ""]) => der)).toEqual(
    written,
  );
});

test("every root of the system's and of Node's, as PEM and as DER", () => {
  const pems = [...systemRoots().match(/-----BEGIN CERT.*?END CERTIFICATE-----\n/gs), ...rootCertificates];
  expect(expectExact([...pems, ...pems.map(toDer), systemRoots()]).ours).toBe(2 * pems.length + 1);
});

test("certificates that hold another, with each header in each form", () => {
  const names = withAltNames(element(0x86, `https://a.test/${admin.toString("base64")}`));
  const inputs = [names, element(0xa3, sequence(extension("1.2.3", admin)))].flatMap((extensions) =>
    [{}, { version: [] }].flatMap((version) => [...everyEncoding(certificate({ extensions, ...version }))]),
  );
  const pems = inputs.map((der) => toPem(der));
  // All but the two forms whose headers are too long for OpenSSL to read from a file.
  expect(expectExact([...inputs, ...pems]).ours).toBeGreaterThan(1.15 * inputs.length);
  const loaded = askNative(pems.map((pem) => ["load", 0, 0, pem]));
  const found = inputs.map((der) =>
    readCertificates(der, { der: true }).map((each) => Buffer.from(each.der).toString("latin1")),
  );
  expect(found).toEqual(loaded);
});

test("values of every tag, where OpenSSL takes any", () => {
  const contents = [
    [],
    [0],
    [0, 1],
    [0xff, 0x80],
    [3, 0xff],
    [9, 1],
    [0x80],
    [...element(4, "ab")],
    [...Buffer.from("20200101000000Z")],
  ];
  const values = contents.flatMap((content) => Array.from({ length: 256 }, (_, tag) => element(tag, content)));
  const algorithm = (value) => sequence(oid("1.2.3"), value);
  const body = user.subarray(3, user.lastIndexOf(sequence(oid("1.3.101.112"))));
  const inputs = values.flatMap((value) => [
    sequence(body, algorithm(value), element(3, [0, 1])),
    sequence(body, algorithm([]), value),
    certificate({ key: sequence(algorithm(value), element(3, [0])) }),
    certificate({ version: element(0xa0, value) }),
    certificate({ extensions: value }),
    certificate({ extensions: element(0xa3, sequence(sequence(oid("1.2.3"), value, element(4)))) }),
    certificate({ extensions: withAltNames(value) }),
    certificate({ extensions: withAltNames(element(0xa0, oid("1.2.3"), element(0xa0, value))) }),
    certificate({ extensions: withAltNames(element(0xa5, element(0xa0, utf8("a")), element(0xa1, value))) }),
    certificate({ extensions: withAltNames(element(0xa4, commonName(value))) }),
    certificate({ subject: commonName(value) }),
  ]);
  // With another after it, which OpenSSL loads if it refuses the first.
  const { ours } = expectExact(inputs.map((der) => toPem(der) + toPem(admin)));
  expect(ours).toBeGreaterThan(inputs.length / 5);
});

test("behind the parameters of curves, at any distance, the first certificate is loaded", () => {
  const curves = [
    "1.2.840.10045.3.1.7",
    ...[10, 33, 34, 35].map((arc) => `1.3.132.0.${arc}`),
    ...[7, 11, 13].map((arc) => `1.3.36.3.3.2.8.1.1.${arc}`),
  ];
  const blocks = curves.map((curve) => toPem(oid(curve), "EC PARAMETERS"));
  const inputs = blocks.flatMap((block, at) =>
    Array.from(
      { length: 130 },
      (_, size) =>
        `${"#".repeat(size)}\n${blocks.at(at - 1)}${block.repeat(1 + (size % 3))}${toPem(user)}${toPem(admin)}`,
    ),
  );
  expect(expectExact(inputs).ours).toBe(inputs.length);
});
