// What a stranger's 64 KiB can cost parseCertificate.
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { library, randomNumbers, report } from "../measure.mjs";

const { BioError, parseCertificate } = library;

const SIZE = 65_536;

const pem = readFileSync("tests/fixtures/leaf.pem", "utf8");
const der = Buffer.from(pem.replace(/-----.*-----/g, ""), "base64");
const random = randomNumbers(1);
const text = (piece, start = "") => (start + piece.repeat(SIZE)).slice(0, SIZE);
const element = (tag, ...parts) => {
  const content = Buffer.concat(parts.map((part) => Buffer.from(part)));
  return Buffer.concat([Buffer.from([tag, 0x82, content.length >> 8, content.length & 0xff]), content]);
};

/** The start of a certificate with that issuer, which is all checked before the rest proves to be missing. */
function withIssuer(rdn) {
  const issuer = element(0x30, ...Array(Math.floor((SIZE - 100) / rdn.length)).fill(rdn));
  const algorithm = element(0x30, [6, 3, 43, 101, 112]);
  return element(0x30, element(0x30, [0xa0, 3, 2, 1, 2, 2, 1, 1], algorithm, issuer), algorithm, [3, 1, 0]);
}
const attribute = (oid, value) => element(0x31, element(0x30, element(6, oid), element(12, value)));

const INPUTS = {
  dashes: text("-"),
  "BEGIN, over and over": text("-----BEGIN "),
  "blocks of another kind": text(`-----BEGIN KEY-----\n${`${"A".repeat(64)}\n`.repeat(10)}-----END KEY-----\n`),
  "a PEM block of spaces": `${text(`A${" ".repeat(62)}\n`, "-----BEGIN CERTIFICATE-----\n")}\n-----END CERTIFICATE-----\n`,
  "URL escapes": text("%C3%A9", "-----BEGIN%20CERTIFICATE-----%0A"),
  base64: text("MIIA"),
  "text beyond ASCII, then PEM": `${text("é€\n")}\n-----BEGIN KEY-----\n-----END KEY-----\n${pem}`,
  "random bytes": Uint8Array.from({ length: SIZE }, () => random() * 256),
  "indefinite lengths": Buffer.alloc(SIZE, Buffer.from([0x30, 0x80])),
  "empty values of indefinite length": Buffer.concat([
    Buffer.alloc(6, Buffer.from([0x30, 0x80])),
    Buffer.alloc(SIZE - 6, Buffer.from([5, 0])),
  ]),
  "a name of many parts": withIssuer(Buffer.from("31093007060355040c0c00", "hex")),
  "a name of long identifiers": withIssuer(attribute([...Array(500).fill(0xff), 1], "a")),
  "a name that is all escapes": withIssuer(attribute([85, 4, 3], "é".repeat(30_000))),
  "DER, then dashes and PEM": Buffer.concat([der, Buffer.from(text("-")), Buffer.from(pem)]),
};

function microseconds(work, passes) {
  let best = Number.POSITIVE_INFINITY;
  for (let turn = 0; turn < 30; turn++) {
    const start = performance.now();
    for (let pass = 0; pass < passes; pass++) work();
    best = Math.min(best, performance.now() - start);
  }
  return (1000 * best) / passes;
}

function refuse(input) {
  try {
    parseCertificate(input);
  } catch (error) {
    if (error instanceof BioError) return;
    throw error;
  }
  throw new Error("an input was taken that should be refused");
}

const plain = microseconds(() => parseCertificate(pem), 1000);
const title = "parseCertificate, in microseconds";
report(title, "reading a plain certificate", plain);
for (const [name, input] of Object.entries(INPUTS))
  report(
    title,
    `refusing 64 KiB: ${name}`,
    microseconds(() => refuse(input), 5),
  );
