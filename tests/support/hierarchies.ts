// The parts of a hierarchy of authorities. Each name has a key of its own, and each extension is an identifier, a value and a flag.
import { generateKeyPairSync } from "node:crypto";
import { inspectCertificate } from "../../ts/details.js";
import { element, oid, sequence } from "./der.js";
import { issue } from "./issuing.js";

const keys = {};
export const keyOf = (name) => (keys[name] ??= generateKeyPairSync("ed25519"));

export const authority = (pathLength?) => [
  "2.5.29.19",
  sequence(element(1, [0xff]), pathLength === undefined ? [] : element(2, [pathLength])),
  true,
];
export const NO_AUTHORITY = ["2.5.29.19", sequence()];
export const keyUsage = (bits, isCritical = true) => ["2.5.29.15", element(3, [0, bits]), isCritical];
export const USAGE = { digitalSignature: 0x80, keyEncipherment: 0x20, keyAgreement: 8, keyCertSign: 4, cRLSign: 2 };
export const PURPOSES = {
  serverAuth: "1.3.6.1.5.5.7.3.1",
  clientAuth: "1.3.6.1.5.5.7.3.2",
  codeSigning: "1.3.6.1.5.5.7.3.3",
  emailProtection: "1.3.6.1.5.5.7.3.4",
  timeStamping: "1.3.6.1.5.5.7.3.8",
  OCSPSigning: "1.3.6.1.5.5.7.3.9",
};
export const purposes = (names, isCritical = false) => [
  "2.5.29.37",
  sequence(...names.map((name) => oid(PURPOSES[name] ?? name))),
  isCritical,
];
export const netscapeType = (bits) => ["2.16.840.1.113730.1.1", element(3, [0, bits])];
export const altNames = (...names) => ["2.5.29.17", sequence(...names)];
export const keyId = (name) => ["2.5.29.14", element(4, name)];
export const authorityKeyId = (name) => ["2.5.29.35", sequence(element(0x80, name))];
export const requirePolicy = (after) => ["2.5.29.36", sequence(element(0x80, [after])), true];
export const policies = (...list) => ["2.5.29.32", sequence(...list.map((each) => sequence(oid(each))))];
export const mailbox = (address) => element(0xa0, oid("1.3.6.1.5.5.7.8.9"), element(0xa0, element(12, address)));

/** A base is a GeneralName, which a minimum or a maximum may follow. */
export function constraints(permitted, excluded = []) {
  const subtrees = (tag, bases) => (bases.length > 0 ? element(tag, ...bases.map((base) => sequence(base))) : []);
  return ["2.5.29.30", sequence(subtrees(0xa0, permitted), subtrees(0xa1, excluded)), true];
}

export const EXPIRED = { validity: ["000101000000Z", "010101000000Z"] };
export const EARLY = { validity: ["99980101000000Z", "99990101000000Z"] };

/** The details of an authority's certificate, unless `fields` has other extensions. */
export const link = (subject, issuer, fields?) =>
  inspectCertificate(
    issue({ subject, issuer, key: keyOf(subject), signer: keyOf(issuer), extensions: [authority()], ...fields }),
  );

export const everyOrder = (list) =>
  list.length === 0
    ? [[]]
    : list.flatMap((first, at) => everyOrder(list.toSpliced(at, 1)).map((rest) => [first, ...rest]));
