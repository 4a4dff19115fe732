// Makes certificates with real signatures, by node:crypto. The keys are new in each run.
import { constants, generateKeyPairSync, sign } from "node:crypto";
import { extension } from "./containers.js";
import { commonName, element, oid, sequence, time } from "./der.js";

const KINDS = {
  rsa: ["rsa", { modulusLength: 2048 }],
  otherRsa: ["rsa", { modulusLength: 2048 }],
  smallRsa: ["rsa", { modulusLength: 1024, publicExponent: 3 }],
  pss: ["rsa-pss", { modulusLength: 2048 }],
  limitedPss: ["rsa-pss", { modulusLength: 2048, hashAlgorithm: "sha256", saltLength: 32 }],
  p256: ["ec", { namedCurve: "P-256" }],
  otherP256: ["ec", { namedCurve: "P-256" }],
  p384: ["ec", { namedCurve: "P-384" }],
  p521: ["ec", { namedCurve: "P-521" }],
  brainpool: ["ec", { namedCurve: "brainpoolP256r1" }],
  ed25519: ["ed25519"],
  otherEd25519: ["ed25519"],
  ed448: ["ed448"],
  dsa: ["dsa", { modulusLength: 1024 }],
};

const made = {};
/** Each pair is made when it is first asked for. */
export const KEYS = new Proxy(made, { get: (_, name) => (made[name] ??= generateKeyPairSync(...KINDS[name])) });

const NULL = element(5);
const HASHES = { sha1: "1.3.14.3.2.26", sha224: 4, sha256: 1, sha384: 2, sha512: 3 };
const hashOf = (name) => sequence(oid(name === "sha1" ? HASHES.sha1 : `2.16.840.1.101.3.4.2.${HASHES[name]}`), NULL);
const PKCS1 = { md5: 4, sha1: 5, sha256: 11, sha384: 12, sha512: 13, sha224: 14 };
const ECDSA = { sha1: "1", sha224: "3.1", sha256: "3.2", sha384: "3.3", sha512: "3.4" };

export function pssAlgorithm(hash, saltLength, maskHash = hash) {
  return sequence(
    oid("1.2.840.113549.1.1.10"),
    sequence(
      element(0xa0, hashOf(hash)),
      element(0xa1, sequence(oid("1.2.840.113549.1.1.8"), hashOf(maskHash))),
      element(0xa2, element(2, [saltLength])),
    ),
  );
}

function algorithmOf({ asymmetricKeyType: type }, hash, salt) {
  if (salt !== undefined) return pssAlgorithm(hash, salt);
  if (type === "rsa") return sequence(oid(`1.2.840.113549.1.1.${PKCS1[hash]}`), NULL);
  if (type === "ec") return sequence(oid(`1.2.840.10045.4.${ECDSA[hash]}`));
  return sequence(oid({ ed25519: "1.3.101.112", ed448: "1.3.101.113", dsa: "2.16.840.1.101.3.4.3.2" }[type]));
}

const nameOf = (name) => (typeof name === "string" ? commonName(name) : name);
export const spki = ({ publicKey }) => publicKey.export({ type: "spki", format: "der" });
export const pemOf = ({ privateKey }, type = "pkcs8", more = {}) => privateKey.export({ type, format: "pem", ...more });

/** `key` is a pair or a SubjectPublicKeyInfo, and `signer` a pair. With `salt`, it is signed by PSS. */
export function issue({
  subject = "subject",
  issuer = subject,
  key = KEYS.p256,
  signer = key.privateKey ? key : KEYS.p256,
  hash = "sha256",
  salt = undefined,
  version = element(0xa0, element(2, [2])),
  serial = [1],
  validity = ["200101000000Z", "99991231235959Z"],
  extensions = [],
  algorithm = algorithmOf(signer.privateKey, hash, salt),
  outerAlgorithm = algorithm,
  changeSignature = (signature) => signature,
} = {}) {
  const signed = sequence(
    version,
    element(2, serial),
    algorithm,
    nameOf(issuer),
    sequence(...validity.map(time)),
    nameOf(subject),
    key.publicKey ? spki(key) : key,
    extensions.length > 0 ? element(0xa3, sequence(...extensions.map((each) => extension(...each)))) : [],
  );
  const padding = salt === undefined ? {} : { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: salt };
  const isEdwards = signer.privateKey.asymmetricKeyType.startsWith("ed");
  const signature = sign(isEdwards ? null : hash, signed, { key: signer.privateKey, ...padding });
  return sequence(signed, outerAlgorithm, element(3, [0], changeSignature(signature)));
}

const EVERY_HASH = ["sha1", "sha256", "sha384", "sha512"];

/** A key's name, a hash and a salt, for each signature that Web Crypto can check. */
export const SIGNATURES = [
  ...["rsa", "p256", "p384", "p521"].flatMap((key) => EVERY_HASH.map((hash) => [key, hash])),
  ...["rsa", "pss"].flatMap((key) => EVERY_HASH.flatMap((hash) => [0, 20, 64].map((salt) => [key, hash, salt]))),
  ["limitedPss", "sha256", 32],
  ["smallRsa", "sha256"],
  ["ed25519"],
];
