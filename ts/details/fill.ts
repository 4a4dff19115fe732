// Puts each record in its field.
import * as abi from "../generated/abi.js";
import { ALGORITHMS, CURVES } from "../generated/algorithms.js";
import type { Bytes } from "../runtime/bytes.js";
import { decodeUtf8 } from "../runtime/text.js";
import type { Certificate } from "../x509/fields.js";
import { type Fault, readRecords, type TakeRecord } from "./records.js";
import type { CertificateDetails } from "./types.js";
import { countBits, keyUsagesIn, PURPOSES, toHex, toInteger } from "./values.js";

function nameIn(names: Partial<Record<string, string>>, oid: Uint8Array): string {
  const dotted = decodeUtf8(oid);
  return names[dotted] ?? dotted;
}

function curveOf(dotted: string): [name: string, bits: number | null] {
  return CURVES[dotted] ?? [dotted, null];
}

function last<Member>(list: Member[]): Member {
  return list[list.length - 1] as Member;
}

/** `takeLink` is given each record too, and with it the links are among them. */
export function withDetails(
  certificate: Certificate & { der: Bytes },
  takeLink?: TakeRecord,
): [CertificateDetails, Fault[]] {
  const publicKey: CertificateDetails["publicKey"] = { algorithm: "", bits: null, curve: null, der: certificate.der };
  const details: CertificateDetails = Object.assign(certificate, {
    subjectAttributes: [],
    issuerAttributes: [],
    isCa: false,
    pathLength: null,
    publicKey,
    signatureAlgorithm: "",
    keyUsage: null,
    extendedKeyUsage: null,
    subjectKeyId: null,
    authorityKeyId: null,
    ocspUrls: [],
    caIssuerUrls: [],
    crlUrls: [],
    sha1Fingerprint: "",
    sha256Fingerprint: "",
    extensions: [],
  });
  let name = "";
  const take: TakeRecord = (detail, bytes) => {
    takeLink?.(detail, bytes);
    if (detail === abi.DETAIL_ATTRIBUTE) name = decodeUtf8(bytes);
    else if (detail === abi.DETAIL_SUBJECT_VALUE) details.subjectAttributes.push({ name, value: decodeUtf8(bytes) });
    else if (detail === abi.DETAIL_ISSUER_VALUE) details.issuerAttributes.push({ name, value: decodeUtf8(bytes) });
    else if (detail === abi.DETAIL_SIGNATURE_ALGORITHM) details.signatureAlgorithm = nameIn(ALGORITHMS, bytes);
    else if (detail === abi.DETAIL_KEY) publicKey.der = bytes.slice();
    else if (detail === abi.DETAIL_KEY_ALGORITHM) publicKey.algorithm = nameIn(ALGORITHMS, bytes);
    else if (detail === abi.DETAIL_CURVE) [publicKey.curve, publicKey.bits] = curveOf(decodeUtf8(bytes));
    else if (detail === abi.DETAIL_MODULUS) publicKey.bits = countBits(bytes);
    else if (detail === abi.DETAIL_SHA1) details.sha1Fingerprint = toHex(bytes);
    else if (detail === abi.DETAIL_SHA256) details.sha256Fingerprint = toHex(bytes);
    else if (detail === abi.DETAIL_EXTENSION) name = decodeUtf8(bytes);
    else if (detail === abi.DETAIL_VALUE) details.extensions.push({ oid: name, critical: false, value: bytes.slice() });
    else if (detail === abi.DETAIL_CRITICAL) last(details.extensions).critical = bytes[0] !== 0;
    else if (detail === abi.DETAIL_IS_CA) details.isCa = bytes[0] !== 0;
    else if (detail === abi.DETAIL_PATH_LENGTH) details.pathLength = toInteger(bytes);
    else if (detail === abi.DETAIL_KEY_USAGE) details.keyUsage = keyUsagesIn(bytes);
    else if (detail === abi.DETAIL_PURPOSES) details.extendedKeyUsage = [];
    else if (detail === abi.DETAIL_PURPOSE) details.extendedKeyUsage?.push(nameIn(PURPOSES, bytes));
    else if (detail === abi.DETAIL_SUBJECT_KEY_ID) details.subjectKeyId = toHex(bytes);
    else if (detail === abi.DETAIL_AUTHORITY_KEY_ID) details.authorityKeyId = toHex(bytes);
    else if (detail === abi.DETAIL_OCSP_URL) details.ocspUrls.push(decodeUtf8(bytes));
    else if (detail === abi.DETAIL_CA_ISSUER_URL) details.caIssuerUrls.push(decodeUtf8(bytes));
    else if (detail === abi.DETAIL_CRL_URL) details.crlUrls.push(decodeUtf8(bytes));
  };
  return [details, readRecords(certificate.der, take, takeLink && "links_print")];
}
