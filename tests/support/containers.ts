// Builds the binary files that hold certificates, CRLs and dates.
import { commonName, element, oid, sequence, set, time } from "./der.js";

const integer = (value) => element(2, [value]);
const octets = (...parts) => element(4, ...parts);
const explicit = (number, ...parts) => element(0xa0 | number, ...parts);
const optional = (number, parts) => (parts.length > 0 ? explicit(number, ...parts) : []);
const SHA_256 = sequence(oid("2.16.840.1.101.3.4.2.1"));
const ED25519 = sequence(oid("1.3.101.112"));
const DATA = "1.2.840.113549.1.7.1";

export const extension = (type, value, isCritical = false) =>
  sequence(oid(type), isCritical ? element(1, [0xff]) : [], octets(value));
export const withAltNames = (...names) => explicit(3, sequence(extension("2.5.29.17", sequence(...names))));

/** BER's open-ended form, as streaming signers write it. */
const indefinite = (tag, ...parts) => Buffer.concat([Buffer.of(tag, 0x80), ...parts, Buffer.alloc(2)]);

export function inPieces(content, size) {
  const count = Math.ceil(content.length / size);
  return indefinite(
    0x24,
    ...Array.from({ length: count }, (_, at) => octets(content.subarray(at * size, (at + 1) * size))),
  );
}

export function signer(signingTime, ...unsigned) {
  const attribute = sequence(oid("1.2.840.113549.1.9.5"), set(time(signingTime)));
  const id = sequence(commonName("issuer"), integer(1));
  return sequence(
    integer(1),
    id,
    SHA_256,
    explicit(0, attribute),
    ED25519,
    octets(Buffer.alloc(64, 1)),
    optional(1, unsigned),
  );
}

/** `content` is an OCTET STRING. */
export function signedData({ certificates = [], crls = [], signers = [], type = DATA, content = undefined }) {
  const encapsulated = sequence(oid(type), content === undefined ? [] : explicit(0, content));
  const parts = [integer(1), set(SHA_256), encapsulated, optional(0, certificates), optional(1, crls), set(...signers)];
  return sequence(oid("1.2.840.113549.1.7.2"), explicit(0, sequence(...parts)));
}

export function timestampToken(genTime, certificates = [], signers = []) {
  const info = sequence(
    integer(1),
    oid("1.2.3"),
    sequence(SHA_256, octets(Buffer.alloc(32, 2))),
    integer(7),
    element(0x18, genTime),
  );
  return signedData({ type: "1.2.840.113549.1.9.16.1.4", content: octets(info), certificates, signers });
}

export const timestampReply = (token) => sequence(sequence(integer(0)), token);

export function ocspEntry({
  thisUpdate = "20260101000000Z",
  nextUpdate,
  revocationTime,
  archiveCutoff,
  isUnknown,
} = {}) {
  const general = (text) => element(0x18, text);
  const hash = octets(Buffer.alloc(32, 3));
  return sequence(
    sequence(SHA_256, hash, hash, integer(1)),
    revocationTime ? explicit(1, general(revocationTime)) : element(isUnknown ? 0x82 : 0x80),
    general(thisUpdate),
    nextUpdate ? explicit(0, general(nextUpdate)) : [],
    archiveCutoff ? explicit(1, sequence(extension("1.3.6.1.5.5.7.48.1.6", general(archiveCutoff)))) : [],
  );
}

export function ocspResponse({
  certificates = [],
  entries = [ocspEntry()],
  producedAt = "20260102000000Z",
  byName = false,
}) {
  const responder = byName ? explicit(1, commonName("responder")) : explicit(2, octets(Buffer.alloc(20, 4)));
  const data = sequence(responder, element(0x18, producedAt), sequence(...entries));
  const basic = sequence(
    data,
    ED25519,
    element(3, [0], Buffer.alloc(64, 5)),
    certificates.length > 0 ? explicit(0, sequence(...certificates)) : [],
  );
  return sequence(element(10, [0]), explicit(0, sequence(oid("1.3.6.1.5.5.7.48.1.1"), octets(basic))));
}

export const netscapeSequence = (ders) => sequence(oid("2.16.840.1.113730.2.5"), explicit(0, sequence(...ders)));

const uint32 = (value) => Buffer.from(value.toString(16).padStart(8, "0"), "hex");

export function javaKeystore(ders) {
  const entries = ders.flatMap((der) => [
    uint32(2),
    Buffer.from("\0\x01a"),
    Buffer.alloc(8, 1),
    Buffer.from("\0\x05X.509"),
    uint32(der.length),
    der,
  ]);
  return Buffer.concat([uint32(0xfeedfeed), uint32(2), uint32(ders.length), ...entries, Buffer.alloc(20, 0xc7)]);
}

/** With no checksums, which nothing here reads. */
export function tar(files) {
  const members = files.flatMap((file, index) => {
    const [header, content] = [Buffer.alloc(512), Buffer.from(file)];
    header.write(`file${index}`);
    header.write(content.length.toString(8).padStart(11, "0"), 124);
    header.write("ustar\x0000root", 257);
    return [header, content, Buffer.alloc(-content.length & 511)];
  });
  return Buffer.concat([...members, Buffer.alloc(1024)]);
}

/** An S/MIME message whose CMS envelope has that type: EnvelopedData by default. */
export function encryptedMail(type = "1.2.840.113549.1.7.3") {
  const envelope = sequence(oid(type), explicit(0, sequence(element(2, [0]), element(4, Buffer.alloc(300, 7)))));
  return `Content-Type: application/pkcs7-mime\n\n${envelope.toString("base64").replace(/.{64}/g, "$&\n")}\n`;
}
