import "reflect-metadata";
import { Buffer } from "node:buffer";
import { X509Certificate } from "node:crypto";
import { rootCertificates } from "node:tls";
import * as peculiar from "@peculiar/x509";
import { Certificate, CertificateChainValidationEngine } from "pkijs";
import { entryPoint, report } from "../measure.mjs";

const { inspectCertificate, orderChain, verifyChain } = await entryPoint("details");

/** A server's chain, as a CA issues it: an RSA root and intermediate, and a P-256 leaf. */
async function issueChain() {
  const rsa = {
    name: "RSASSA-PKCS1-v1_5",
    hash: "SHA-256",
    modulusLength: 2048,
    publicExponent: Uint8Array.of(1, 0, 1),
  };
  const { keyCertSign, cRLSign, digitalSignature } = peculiar.KeyUsageFlags;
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
      extensions: [
        new peculiar.BasicConstraintsExtension(algorithm === rsa, undefined, true),
        new peculiar.KeyUsagesExtension(algorithm === rsa ? keyCertSign | cRLSign : digitalSignature, true),
      ],
    };
    chain.unshift((await peculiar.X509CertificateGenerator.create(fields)).toString());
    [issuer, signingKey] = [subject, privateKey];
  }
  return chain;
}

const [leaf, middle, root] = await issueChain();
const expected = [leaf, middle, root].map((pem) => new X509Certificate(pem).serialNumber).join();
const toSerial = (bytes) => Buffer.from(bytes).toString("hex").replace(/^00/, "").toUpperCase();

/** Each contender returns its chain's serial numbers. */
async function race(title, passes, contenders) {
  const best = {};
  for (let pass = 0; pass < passes; pass++) {
    for (const [name, build] of Object.entries(contenders)) {
      const start = performance.now();
      const serials = await build();
      best[name] = Math.min(best[name] ?? Number.POSITIVE_INFINITY, performance.now() - start);
      if (serials.join().toUpperCase() !== expected) throw new Error(`${name} gave another chain`);
    }
  }
  for (const [name, time] of Object.entries(best)) report(`${title}, in µs`, name, 1000 * time);
}

const serialsOf = (chain) => chain.map(({ serialNumber }) => serialNumber);
const forPkijs = (pem) => Certificate.fromBER(Buffer.from(pem.replace(/-----.*-----/g, ""), "base64"));

for (const [among, strangers, passes] of [
  ["", [], 500],
  [", among the public roots", rootCertificates, 30],
]) {
  const others = [...strangers, root, middle];
  await race(`Order a chain of three from PEM${among}`, passes, {
    "ours, orderChain": async () =>
      serialsOf(await orderChain(inspectCertificate(leaf), others.map(inspectCertificate))),
    async "@peculiar/x509"() {
      const certificates = others.map((pem) => new peculiar.X509Certificate(pem));
      return serialsOf(await new peculiar.X509ChainBuilder({ certificates }).build(new peculiar.X509Certificate(leaf)));
    },
  });

  // A server reads its roots once, and each chain as it comes.
  const [anchors, trustedCerts] = [inspectCertificate, forPkijs].map((read) => [...strangers, root].map(read));
  await race(`Verify a chain of three from PEM${among}`, passes, {
    "ours, verifyChain": async () =>
      serialsOf(
        await verifyChain(inspectCertificate(leaf), [inspectCertificate(middle)], { anchors, purpose: "serverAuth" }),
      ),
    async "PKI.js"() {
      const engine = new CertificateChainValidationEngine({ trustedCerts, certs: [middle, leaf].map(forPkijs) });
      const { result, certificatePath } = await engine.verify();
      return result ? certificatePath.map(({ serialNumber }) => toSerial(serialNumber.valueBlock.valueHexView)) : [];
    },
  });
}
