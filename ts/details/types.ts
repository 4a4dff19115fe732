import type { Bytes } from "../runtime/bytes.js";
import type { Certificate } from "../x509/fields.js";

/** RFC 5280's name for a use of a key. */
export type KeyUsage =
  | "digitalSignature"
  | "nonRepudiation"
  | "keyEncipherment"
  | "dataEncipherment"
  | "keyAgreement"
  | "keyCertSign"
  | "cRLSign"
  | "encipherOnly"
  | "decipherOnly";

/** All that `inspectCertificate` reads from a certificate. Nothing in it has been verified. */
export interface CertificateDetails extends Certificate {
  /** The bytes that `openssl x509 -outform DER` writes. */
  der: Bytes;
  /** In the certificate's order. `name` is "CN", "O" or a dotted OID, and `value` is unescaped. */
  subjectAttributes: { name: string; value: string }[];
  /** The issuer's name, in the same form as `subjectAttributes`. */
  issuerAttributes: { name: string; value: string }[];
  /** What basicConstraints says. It is false without that extension. */
  isCa: boolean;
  /** How many more CAs may stand below this one, if basicConstraints says. */
  pathLength: number | null;
  /** The subject's key. */
  publicKey: {
    /** "rsaEncryption", "id-ecPublicKey", "ED25519", "ML-DSA-65", or a dotted OID. */
    algorithm: string;
    /** For RSA, DSA, the curves that have a name here, and those given by their parameters. It is null too if the key is corrupt. */
    bits: number | null;
    /** "prime256v1", or a dotted OID. */
    curve: string | null;
    /** The SubjectPublicKeyInfo, which Web Crypto imports as "spki". */
    der: Bytes;
  };
  /** "sha256WithRSAEncryption", "ecdsa-with-SHA384", or a dotted OID. */
  signatureAlgorithm: string;
  /** Such as "digitalSignature" and "cRLSign". It is null without the extension, which allows every use. */
  keyUsage: KeyUsage[] | null;
  /** Such as "serverAuth" and "OCSPSigning", or dotted OIDs. It is null without the extension. */
  extendedKeyUsage: string[] | null;
  /** In hex: "6D:FF:2C:…". */
  subjectKeyId: string | null;
  /** The `subjectKeyId` of the issuer. */
  authorityKeyId: string | null;
  /** Where to ask whether it is revoked. */
  ocspUrls: string[];
  /** Where to get the issuer's certificate. */
  caIssuerUrls: string[];
  /** Where to get the CRL that would list it. */
  crlUrls: string[];
  /** As `openssl x509 -fingerprint -sha1` prints it: "8B:33:EF:…". */
  sha1Fingerprint: string;
  /** As `openssl x509 -fingerprint -sha256` prints it. */
  sha256Fingerprint: string;
  /** Only for a TRUSTED CERTIFICATE block: the DER of the uses that it is trusted and rejected for, which `verifyChain` heeds. */
  trustSettings?: Bytes;
  /** All of them, in order. `value` is the content of the OCTET STRING. */
  extensions: { oid: string; critical: boolean; value: Bytes }[];
}

/** The fields that come from extensions. */
export type ExtensionField =
  | "altNames"
  | "isCa"
  | "pathLength"
  | "keyUsage"
  | "extendedKeyUsage"
  | "subjectKeyId"
  | "authorityKeyId"
  | "ocspUrls"
  | "caIssuerUrls"
  | "crlUrls"
  | "extensions";

/** What `inspectCertificate` gives with `{ partial: true }`. The fields of an extension that is at fault are absent, and then so is `extensions`. */
export type PartialDetails = Omit<CertificateDetails, ExtensionField> &
  Partial<Pick<CertificateDetails, ExtensionField>> & {
    /** Such as "its keyUsage extension is corrupt". */
    faults: string[];
  };
