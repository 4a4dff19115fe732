import "reflect-metadata";
import { Buffer } from "node:buffer";
import { createHash, X509Certificate } from "node:crypto";
import { rootCertificates } from "node:tls";
import { pathToFileURL } from "node:url";
import * as peculiar from "@peculiar/x509";
import { asOpenssl, inProcess, PACKAGE, race, report } from "./measure.mjs";

const { inspectCertificate, orderChain } = await import(pathToFileURL(`${PACKAGE}/dist/esm/details.js`));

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

/** A server's chain, as a CA issues it: an RSA root and intermediate, and a P-256 leaf. */
async function issueChain() {
  const rsa = {
    name: "RSASSA-PKCS1-v1_5",
    hash: "SHA-256",
    modulusLength: 2048,
    publicExponent: Uint8Array.of(1, 0, 1),
  };
  const chain = [];
  let [issuer, signingKey] = [];
  for (const [name, algorithm] of [
    ["Root", rsa],
    ["Intermediate", rsa],
    ["a.test", { name: "ECDSA", namedCurve: "P-256" }],
  ]) {
    const { publicKey, privateKey } = await crypto.subtle.generateKey(algorithm, true, ["sign", "verify"]);
    const subject = `CN=${name}, O=Example, C=CH`;
    const fields = {
      subject,
      issuer: issuer ?? subject,
      publicKey,
      signingKey: signingKey ?? privateKey,
      signingAlgorithm: rsa,
    };
    chain.unshift((await peculiar.X509CertificateGenerator.create(fields)).toString());
    [issuer, signingKey] = [subject, privateKey];
  }
  return chain;
}

/** Each is given PEM, and returns the chain's DER. */
const BUILDERS = {
  async "ours, orderChain"(leaf, others) {
    const chain = await orderChain(inspectCertificate(leaf), others.map(inspectCertificate));
    return chain.map(({ der }) => der);
  },
  async "@peculiar/x509"(leaf, others) {
    const certificates = others.map((pem) => new peculiar.X509Certificate(pem));
    const chain = await new peculiar.X509ChainBuilder({ certificates }).build(new peculiar.X509Certificate(leaf));
    return chain.map(({ rawData }) => new Uint8Array(rawData));
  },
};

const chain = await issueChain();
const expected = chain.map((pem) => new X509Certificate(pem).raw.toString("hex")).join();

for (const [title, strangers, passes] of [
  ["A chain of three from PEM to its order", [], 200],
  ["The same among the public roots", rootCertificates, 15],
]) {
  const best = {};
  for (let pass = 0; pass < passes; pass++) {
    for (const [name, build] of Object.entries(BUILDERS)) {
      const start = performance.now();
      const ders = await build(chain[0], [...strangers, chain[2], chain[1]]);
      best[name] = Math.min(best[name] ?? Number.POSITIVE_INFINITY, performance.now() - start);
      if (ders.map((der) => Buffer.from(der).toString("hex")).join() !== expected)
        throw new Error(`${name} gave another chain`);
    }
  }
  for (const [name, time] of Object.entries(best)) report(`${title}, in µs`, name, 1000 * time);
}
