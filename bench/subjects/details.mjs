import "reflect-metadata";
import { createHash, X509Certificate } from "node:crypto";
import { rootCertificates } from "node:tls";
import * as peculiar from "@peculiar/x509";
import { asOpenssl, entryPoint, inProcess, race } from "../measure.mjs";

const { inspectCertificate } = await entryPoint("details");

/** Each returns the expiry date, the CA flag, the key's size or curve, and the fingerprint. */
const READERS = {
  "ours, inspectCertificate"(pem) {
    const { notAfter, isCa, publicKey, sha256Fingerprint } = inspectCertificate(pem);
    return [notAfter, isCa, publicKey.bits, sha256Fingerprint];
  },
  "node:crypto"(pem) {
    const { validTo, ca, publicKey, fingerprint256 } = new X509Certificate(pem);
    const { modulusLength, namedCurve } = publicKey.asymmetricKeyDetails;
    return [validTo, ca, modulusLength ?? /\d{3}/.exec(namedCurve)[0], fingerprint256];
  },
  "@peculiar/x509"(pem) {
    const certificate = new peculiar.X509Certificate(pem);
    const { modulusLength, namedCurve } = certificate.publicKey.algorithm;
    // Its own getThumbprint is asynchronous, and slower.
    const digest = createHash("sha256").update(new Uint8Array(certificate.rawData)).digest("hex");
    return [
      asOpenssl(certificate.notAfter),
      certificate.getExtension(peculiar.BasicConstraintsExtension).ca,
      modulusLength ?? namedCurve.slice(2),
      digest.toUpperCase().match(/../g).join(":"),
    ];
  },
};

function contender([name, read]) {
  let facts = [];
  const pass = () => {
    facts = rootCertificates.map((pem) => read(pem).join());
  };
  return inProcess(name, pass, () => facts.join("\n"));
}

race(
  `PEM to four details, each of ${rootCertificates.length} public roots`,
  rootCertificates.length,
  rootCertificates.map((pem) => READERS["node:crypto"](pem).join()).join("\n"),
  Object.entries(READERS).map(contender),
);
