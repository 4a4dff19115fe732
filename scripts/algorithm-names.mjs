// Usage: algorithm-names.mjs OPENSSL_SOURCE
// Prints OpenSSL's names for key and signature algorithms and for curves, each curve's size, the numbers of Web Crypto's curves and each signature's type of key, as TypeScript.
import { readFileSync } from "node:fs";
import { bytesIn, readObjects } from "./openssl-objects.mjs";

const ALGORITHM_ARCS = [
  "1.2.840.113549.1.1", // PKCS#1
  "1.2.840.10040.4", // DSA
  "1.2.840.10045.2", // X9.62's keys
  "1.2.840.10045.4", // ECDSA
  "1.3.101", // EdDSA, X25519 and X448
  "2.16.840.1.101.3.4.3", // NIST's signatures, with ML-DSA
  "2.16.840.1.101.3.4.4", // ML-KEM
  "1.2.156.10197.1.501", // SM2 with SM3
];
/** These arcs have RSA and DSA among ciphers and hashes. */
const MIXED_ARCS = ["1.3.14.3.2", "1.3.36.3.3.1", "2.5.8"];
const CURVE_ARCS = [
  "1.2.840.10045.3.1", // X9.62's prime curves
  "1.3.132.0", // SEC 2
  "1.3.36.3.3.2.8.1.1", // Brainpool
  "1.2.156.10197.1.301", // SM2
];
const WEB_CURVES = ["prime256v1", "secp384r1", "secp521r1"];

function toDotted(oid) {
  const arcs = [0];
  for (const byte of oid) {
    arcs.push(arcs.pop() * 128 + (byte & 127));
    if (byte < 128) arcs.push(0);
  }
  const root = Math.min(Math.floor(arcs[0] / 40), 2);
  return [root, arcs[0] - 40 * root, ...arcs.slice(1, -1)].join(".");
}

const folder = process.argv[2];
const objects = readObjects(folder).map((object) => ({ ...object, dotted: toDotted(object.oid) }));
const curves = readFileSync(`${folder}/crypto/ec/ec_curve.c`, "utf8").replace(/\/\*.*?\*\//gs, "");

function under(arcs) {
  return arcs.flatMap((arc) => {
    const found = objects.filter(({ dotted }) => `${dotted}.`.startsWith(`${arc}.`));
    if (found.length === 0) throw new Error(`OpenSSL has no objects under ${arc}`);
    return found;
  });
}

/** A curve's p, a, b, x, y and order, in hex. They follow its seed. */
function numbersOf(nid) {
  const [, variable] = curves.match(`\\{ ${nid}, &(\\w+)\\.h`);
  const [, seedSize, size, data] = curves.match(
    `\\} ${variable} = \\{\\s*\\{\\s*\\w+, (\\d+), (\\d+), \\w+\\s*\\},([^}]*)`,
  );
  return bytesIn(data)
    .subarray(+seedSize)
    .toString("hex")
    .match(new RegExp(`.{${2 * size}}`, "g"));
}

/** OpenSSL gives the size of the group's order, which is not always the number in the name: secp160r1 has 161. */
const bitsOf = (nid) => BigInt(`0x${numbersOf(nid)[5]}`).toString(2).length;

function printTable(name, type, entries) {
  const table = JSON.stringify(Object.fromEntries(entries), null, 2);
  console.log(`export const ${name}: Partial<Record<string, ${type}>> = ${table};`);
}

const algorithms = [...under(ALGORITHM_ARCS), ...under(MIXED_ARCS).filter(({ longName }) => /[rd]sa/i.test(longName))];
console.log("// Generated from OpenSSL's tables by scripts/algorithm-names.mjs.");
printTable(
  "ALGORITHMS",
  "string",
  algorithms.map(({ dotted, longName }) => [dotted, longName]),
);
printTable(
  "CURVES",
  "[name: string, bits: number]",
  under(CURVE_ARCS)
    .filter(({ nid }) => curves.includes(`{ ${nid}, &`))
    .map(({ dotted, name, nid }) => [dotted, [name, bitsOf(nid)]]),
);
printTable(
  "CURVE_NUMBERS",
  "string[]",
  under(CURVE_ARCS)
    .filter(({ name }) => WEB_CURVES.includes(name))
    .map(({ name, nid }) => [name, numbersOf(nid)]),
);

// Each row of OpenSSL's table has a signature algorithm, its hash and its type of key.
const signatures = readFileSync(`${folder}/crypto/objects/obj_xref.h`, "utf8").match(/sigoid_srt\[\] = \{(.*?)\};/s)[1];
const named = (wanted) => objects.find(({ nid }) => nid === wanted);
printTable(
  "KEY_TYPES",
  "string",
  [...signatures.matchAll(/\{(\w+),\s*\w+,\s*(\w+)\}/g)]
    .map(([, signature, key]) => [named(signature), named(key)])
    .filter(([signature]) => algorithms.includes(signature))
    .map(([signature, key]) => [signature.oid.toString("hex"), key.longName]),
);
