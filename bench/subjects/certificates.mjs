import "reflect-metadata";
import { Buffer } from "node:buffer";
import { X509Certificate } from "node:crypto";
import { rootCertificates } from "node:tls";
import fidm from "@fidm/x509";
import * as peculiar from "@peculiar/x509";
import jsrsasign from "jsrsasign";
import forge from "node-forge";
import { Certificate } from "pkijs";
import { asOpenssl, inProcess, library, race } from "../measure.mjs";

const { parseCertificate, readCertificates } = library;

const toDer = (pem) => Buffer.from(pem.replace(/-----.*-----/g, ""), "base64");

const READERS = {
  "ours, readCertificates": (pem) => String(readCertificates(pem)[0].notAfter),
  "ours, parseCertificate": (pem) => String(parseCertificate(pem).notAfter),
  "node:crypto": (pem) => new X509Certificate(pem).validTo,
  "@fidm/x509": (pem) => asOpenssl(fidm.Certificate.fromPEM(Buffer.from(pem)).validTo),
  "node-forge": (pem) => asOpenssl(forge.pki.certificateFromPem(pem).validity.notAfter),
  jsrsasign: (pem) => asOpenssl(jsrsasign.zulutodate(new jsrsasign.X509(pem).getNotAfter())),
  "@peculiar/x509": (pem) => asOpenssl(new peculiar.X509Certificate(pem).notAfter),
  pkijs: (pem) => asOpenssl(Certificate.fromBER(toDer(pem)).notAfter.value),
};

/** A peer is timed on the roots that it can read. */
function contender([name, read]) {
  const readable = rootCertificates.filter((pem) => {
    try {
      return read(pem);
    } catch {
      return false;
    }
  });
  const refused = rootCertificates.length - readable.length;
  let printed = [];
  const pass = () => {
    printed = readable.map(read);
  };
  const expected = readable.map(READERS["ours, readCertificates"]).join();
  return {
    ...inProcess(refused > 0 ? `${name} (refuses ${refused})` : name, pass, () => printed.join(), readable.length),
    expected,
  };
}

race(
  `PEM to printed expiry, each of ${rootCertificates.length} public roots`,
  1,
  "",
  Object.entries(READERS).map(contender),
);
