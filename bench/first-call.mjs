// Run in a fresh process by start-up.mjs, with a package's name and a certificate.
const [name, given] = (globalThis.Deno?.args ?? process.argv).slice(-2);
const pem = given.trimStart();

function firstCall({ X509Certificate, parseCertificate, readCertificates, printTime }) {
  if (name === "node:crypto") return new X509Certificate(pem).validTo;
  if (name === "openssl-bio/x509") return String(parseCertificate(pem).notAfter);
  if (name === "openssl-bio/certificates") return String(readCertificates(pem)[0].notAfter);
  return printTime("150203005552Z", new Uint8Array(24));
}

performance.now();
const start = performance.now();
const library = await import(name);
const answer = firstCall(library);
const end = performance.now();
console.log(JSON.stringify({ answer, total: end - start }));
