// Builds certificates and CRLs of any shape. Their signatures are filler: nothing verifies them.
import { readFileSync } from "node:fs";

export const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url));

export function element(tag, ...parts) {
  const content = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const length = [];
  for (let rest = content.length; rest > 0; rest >>= 8) length.unshift(rest & 0xff);
  const header = content.length < 128 ? [tag, content.length] : [tag, 0x80 | length.length, ...length];
  return Buffer.concat([Buffer.from(header), content]);
}

export const sequence = (...parts) => element(0x30, ...parts);
export const set = (...parts) => element(0x31, ...parts);
export const utf8 = (text) => element(12, text);
export const time = (text) => element(text.length === 13 ? 0x17 : 0x18, text);

export function oid(dotted) {
  const [first, second, ...rest] = dotted.split(".").map(BigInt);
  const arcs = [first * 40n + second, ...rest].map((arc) => {
    const out = [Number(arc & 127n)];
    for (let high = arc >> 7n; high > 0n; high >>= 7n) out.unshift(Number(high & 127n) | 128);
    return out;
  });
  return element(6, ...arcs);
}

export const attribute = (type, value) => sequence(oid(type), value);
export const commonName = (value) =>
  sequence(set(attribute("2.5.4.3", typeof value === "string" ? utf8(value) : value)));

const ED25519 = sequence(oid("1.3.101.112"));
const bits = (size) => element(3, [0], Buffer.alloc(size, 0x5a));

export function certificate({
  version = element(0xa0, element(2, [2])),
  serial = [1],
  issuer = commonName("issuer"),
  notBefore = time("200101000000Z"),
  notAfter = time("300101000000Z"),
  subject = commonName("subject"),
  key = sequence(ED25519, bits(32)),
  extensions = [],
  signature = Buffer.alloc(64, 0x5a),
} = {}) {
  const body = sequence(
    version,
    element(2, serial),
    ED25519,
    issuer,
    sequence(notBefore, notAfter),
    subject,
    key,
    extensions,
  );
  return sequence(body, ED25519, element(3, [0], signature));
}

export function crl({ version = element(2, [1]), nextUpdate = time("300101000000Z"), revoked = [] } = {}) {
  return sequence(
    sequence(version, ED25519, commonName("issuer"), time("200101000000Z"), nextUpdate, revoked),
    ED25519,
    bits(64),
  );
}

export function toPem(der, label = "CERTIFICATE", width = 64) {
  const lines =
    Buffer.from(der)
      .toString("base64")
      .match(new RegExp(`.{1,${width}}`, "g")) ?? [];
  return `-----BEGIN ${label}-----\n${lines.join("\n")}\n-----END ${label}-----\n`;
}

export const toDer = (pem) => Buffer.from(String(pem).replace(/-----.*?-----/g, ""), "base64");
