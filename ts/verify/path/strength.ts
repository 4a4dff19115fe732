// OpenSSL's security level 2, which asks for 112 bits.
import { DER_SEQUENCE } from "../../generated/abi.js";
import type { BioError } from "../../runtime/error.js";
import type { Decoded } from "../decoded.js";
import { bitsIn, ifSound } from "../der.js";
import { curveIn, pointOn } from "../keys/curves.js";
import { rsaNumbersOf } from "../keys/rsa.js";
import { EC, keyTypeOf, PLAIN_KEYS, RSA, RSA_PSS } from "../keys/types.js";
import { HASHES, pssIn, SHA_1 } from "../signatures/pss.js";
import { describeKey } from "../signatures/web-crypto.js";
import { undecided, untrusted } from "./refusal.js";

const BROKEN_HASH = /md[245]|mdc2|sha1|sha(With|$)|ripemd/i;

export function checkHash(certificate: Decoded): BioError | undefined {
  const { details, signedAlgorithm } = certificate;
  const name = details.signatureAlgorithm;
  const hasWeakPss = name === RSA_PSS && ifSound(() => pssIn(signedAlgorithm.parameters).hash) === SHA_1;
  if (!hasWeakPss && !BROKEN_HASH.test(name)) return undefined;
  return untrusted("weak", certificate, `is signed with ${name}${hasWeakPss ? " and SHA-1" : ""}, which is too weak`);
}

/** Whether OpenSSL can load the key. It is undefined where only OpenSSL could tell. */
function isSoundKey(certificate: Decoded): boolean | undefined {
  const { details, keyAlgorithm, key } = certificate;
  const { algorithm } = details.publicKey;
  if (keyTypeOf(certificate) === undefined) return false;
  if (algorithm === EC) {
    const curve = curveIn(keyAlgorithm.parameters);
    return curve && ifSound(() => pointOn(curve, bitsIn(key))) !== undefined;
  }
  if (algorithm !== RSA && algorithm !== RSA_PSS) return algorithm in PLAIN_KEYS || undefined;
  if (!ifSound(() => rsaNumbersOf(certificate)[1].length > 0)) return false;
  if (algorithm === RSA || keyAlgorithm.parameters === undefined) return true;
  const pss = ifSound(() => pssIn(keyAlgorithm.parameters));
  return (pss && pss.hash in HASHES && pss.maskHash in HASHES) || undefined;
}

export function checkKey(certificate: Decoded, isAlone: boolean): BioError | undefined {
  const { algorithm, bits } = certificate.details.publicKey;
  const weak = (fault: string): BioError => untrusted("weak", certificate, fault);
  if (isSoundKey(certificate) === false) return weak("has a corrupt key");
  if (bits !== null && bits < (algorithm === EC ? 224 : 2048))
    return weak(`has ${describeKey(certificate)}, which is too weak`);
  const spellsOutCurve = algorithm === EC && certificate.keyAlgorithm.parameters?.identifier === DER_SEQUENCE;
  return spellsOutCurve && !isAlone ? weak("spells out its curve, which RFC 5480 forbids") : undefined;
}

export function checkKeyKind(certificate: Decoded): BioError | undefined {
  if (isSoundKey(certificate) !== undefined) return undefined;
  return undecided(certificate, `has ${describeKey(certificate)}, which can't be checked`);
}
