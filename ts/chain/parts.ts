// The parts of a certificate that tie it to another (RFC 5280 4.1), as they stand in its DER.
import { type Element, expect, fieldsOf } from "../der/elements.js";
import { checkDetails, notCertificate } from "../details/check.js";
import type { CertificateDetails } from "../details/types.js";
import { type AlgorithmIdentifier, algorithmIn, elementIn, ifSound, takeTagged } from "./der.js";

export interface Parts {
  details: CertificateDetails;
  /** The TBSCertificate. */
  signed: Element;
  serialNumber: Element;
  signedAlgorithm: AlgorithmIdentifier;
  issuer: Element;
  subject: Element;
  keyAlgorithm: AlgorithmIdentifier;
  key: Element;
  outerAlgorithm: AlgorithmIdentifier;
  signature: Element;
}

const MOST_SIGNED_FIELDS = 10;

function walk(details: CertificateDetails, der: Uint8Array): Parts {
  const [signed, outerAlgorithm, signature] = fieldsOf(elementIn(der), 3);
  const fields = fieldsOf(signed, MOST_SIGNED_FIELDS);
  takeTagged(fields, 0);
  const [serialNumber, signedAlgorithm, issuer, , subject, publicKey] = fields;
  const [keyAlgorithm, key] = fieldsOf(publicKey, 2);
  return {
    details,
    signed: expect(signed),
    serialNumber: expect(serialNumber),
    signedAlgorithm: algorithmIn(signedAlgorithm),
    issuer: expect(issuer),
    subject: expect(subject),
    keyAlgorithm: algorithmIn(keyAlgorithm),
    key: expect(key),
    outerAlgorithm: algorithmIn(outerAlgorithm),
    signature: expect(signature),
  };
}

/** `name` is the argument's, for an error. */
export function partsIn(details: CertificateDetails, name: string): Parts {
  const der = checkDetails(details, name);
  const parts = ifSound(() => walk(details, der));
  if (parts === undefined) throw notCertificate(name);
  return parts;
}

/** The values of the extensions that have that dotted identifier. */
export function extensionsOf({ details }: Parts, wanted: string): Uint8Array[] {
  return details.extensions.filter(({ oid }) => oid === wanted).map(({ value }) => value);
}
