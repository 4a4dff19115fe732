import {
  inspectCertificate,
  isIssuedBy,
  isSignedBy,
  matchesPrivateKey,
  orderChain,
  verifyChain,
} from "openssl-bio/details";
import cases from "./web-crypto-cases.js";

const QUESTIONS = {
  issued: (certificate, other) => isIssuedBy(certificate, inspectCertificate(other)),
  signed: (certificate, other) => isSignedBy(certificate, inspectCertificate(other)),
  ordered: async (certificate, other) => (await orderChain(certificate, [inspectCertificate(other)])).length === 2,
  trusted: async (certificate, other) =>
    (await verifyChain(certificate, [], { anchors: [inspectCertificate(other)], purpose: "serverAuth" })).length === 2,
  matches: matchesPrivateKey,
};

/** Returns each case whose answer is not the expected one, with the answer or the error's code. */
export async function surprises() {
  const found = [];
  for (const { name, question, certificate, other, expected } of cases) {
    const asking = async () => QUESTIONS[question](inspectCertificate(certificate), other);
    const answer = await asking().catch((error) =>
      error.code === "UNTRUSTED" ? error.reason : (error.code ?? String(error)),
    );
    if (answer !== expected) found.push(`${name}, ${question} ${expected}: ${answer}`);
  }
  return { asked: cases.length, found };
}
