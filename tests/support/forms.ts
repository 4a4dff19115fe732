// The forms in which one certificate or CRL may stand among other things. Each takes its bytes and PEM label.
import { generateKeyPairSync } from "node:crypto";
import { inPieces, javaKeystore, netscapeSequence, signedData, tar } from "./containers.js";
import { element, fixture, toPem } from "./der.js";
import { pattern } from "./helpers.js";

export const base64 = (data) => Buffer.from(data).toString("base64");
export const rows = (text, width = 64) => text.match(new RegExp(`.{1,${width}}`, "g"));
const lines = (der, label) => toPem(der, label).trimEnd().split("\n");
const eachLine = (frame) => (der, label) => lines(der, label).map(frame).join("\n");
const mangled = (pattern, replacement) => (der, label) => toPem(der, label).replace(pattern, replacement);
const inPkcs7 = (der, label) => signedData(label === "CERTIFICATE" ? { certificates: [der] } : { crls: [der] });

export const FORMS = {
  PEM: toPem,
  DER: (der) => der,
  "a setting": (der) => `SAML_CERT=${base64(der)}`,
  "bare rows": (der) => rows(base64(der)).join("\n"),
  base64url: (der) => `cert: ${der.toString("base64url")}`,
  x5c: (der) => JSON.stringify({ x5c: [base64(der)], kid: "1" }, null, 2),
  "a token's header": (der) => `${Buffer.from(JSON.stringify({ x5c: [base64(der)] })).toString("base64url")}.e30.c2ln`,
  XML: (der) => `<ds:X509Certificate>\n  ${rows(base64(der), 76).join("&#13;\n  ")}\n</ds:X509Certificate>`,
  LDIF: (der) => `${rows(`userCertificate;binary:: ${base64(der)}`, 75).join("\n ")}\ncn: someone`,
  "a data: URL": (der) => `<a href="data:application/pkix-cert;base64,${base64(der)}">`,
  "RFC 9440": (der) => `Client-Cert: :${base64(der)}:`,
  "Envoy's header": (der, label) => `x-forwarded-client-cert: Hash=ab;Cert="${encodeURIComponent(toPem(der, label))}"`,
  "a form": (der, label) => String(new URLSearchParams({ pem: toPem(der, label), next: "a b" })),
  hex: (der) => der.toString("hex"),
  "hex in rows": (der) => rows(der.toString("hex").toUpperCase(), 60).join("\n"),
  "hex with colons": (der) => rows(der.toString("hex").replace(/../g, "$&:"), 45).join("\n    "),
  "a C array": (der) => `char der[] = {${der.toString("hex").replace(/../g, "0x$&, ")}};`,
  "hex of PEM": (der, label) => Buffer.from(toPem(der, label)).toString("hex"),
  "base64 of PEM": (der, label) => `tls.crt: ${base64(toPem(der, label))}`,
  "base64url of PEM with a comment": (der, label) =>
    Buffer.from(`# Issuer: ü?>\n${toPem(der, label)}`).toString("base64url"),
  "a mail's attachment": (der, label) =>
    `Content-Transfer-Encoding: base64\r\n\r\n${rows(base64(`0 s:CN=a\n${toPem(der, label)}`), 76).join("\r\n")}`,
  "quoted-printable": (der, label) =>
    toPem(der, label)
      .replaceAll("=", "=3D")
      .replaceAll("\n", "=0A")
      .match(/([^=]|=..){1,60}/g)
      .join("=\r\n"),
  "base64 twice": (der, label) => base64(base64(toPem(der, label))),
  "PKCS#7": inPkcs7,
  "PKCS#7 in base64": (der, label) => rows(base64(inPkcs7(der, label))).join("\n"),
  "signed content": (der) => signedData({ content: element(4, `<data>${base64(der)}</data>`) }),
  "signed content in pieces": (der, label) => signedData({ content: inPieces(Buffer.from(toPem(der, label)), 100) }),
  JKS: (der) => javaKeystore([der]),
  "JKS in base64": (der) => `truststore: ${base64(javaKeystore([der]))}`,
  tar: (der) => tar(["readme", der.toString("base64url"), "more"]),
  "a Netscape sequence": (der) => netscapeSequence([der]),
  "UTF-16": (der, label) => Buffer.from(`\ufeff${JSON.stringify(toPem(der, label))}`, "utf16le"),
  "no dashes": mangled(/-/g, ""),
  "four dashes": mangled(/-----/g, "----"),
  "more dashes": mangled(/-----/g, "--------"),
  "typographic dashes": mangled(/-----/g, "—–"),
  "lower case": mangled(/-.*-/g, (line) => line.toLowerCase()),
  "a stray BEGIN line": mangled(/^.*\n/, "$&$&"),
  "folded within its markers": (der, label) =>
    `pem: ${JSON.stringify(toPem(der, label)).replace(/ /g, "\\\n    \\ ").replace(/\\n/g, "\\r\\\n    \\n")}`,
  "one line": mangled(/\n/g, " "),
  "<br>": mangled(/\n/g, "<br />"),
  paragraphs: eachLine((line) => `<p class="pem">${line}</p>`),
  "a mail's quoting": eachLine((line) => `> > ${line}`),
  "a diff": eachLine((line) => `+${line}`),
  "a comment in C": eachLine((line) => ` * ${line}`),
  "grep -n": eachLine((line, index) => `certs/ca.pem:${index + 8}:${line}`),
  "a compose log": eachLine((line) => `web-1  | ${line}`),
  "a container's log": eachLine((line, index) => `2026-12-19T21:41:47.${7 ** index % 1e9}Z stdout F ${line}`),
  "a build's log": eachLine((line) => `#12 0.345 ${line}`),
  "a log in JSON": eachLine((line) => JSON.stringify({ log: `${line}\n`, stream: "stdout" })),
  "a log of bare rows": (der) =>
    rows(base64(der))
      .map((row) => `pod INFO ${row}`)
      .join("\n"),
  "a log of base64 of PEM": (der, label) =>
    rows(base64(toPem(der, label)), 76)
      .map((row) => `web-1  | ${row}`)
      .join("\n"),
  "joined literals": (der, label) =>
    `const pem = ${lines(der, label)
      .map((line) => `'${line}\\n'`)
      .join(" +\n  ")};`,
  "literals of any length": (der, label) =>
    `pem = (${rows(toPem(der, label).replaceAll("\n", "~"), 50)
      .map((row) => `"${row.replaceAll("~", "\\n")}"`)
      .join("\n  ")})`,
  "calls of append": eachLine((line) => `pem.append("${line}");`),
  "a JSON array of lines": (der, label) => JSON.stringify(lines(der, label)),
};

const { privateKey, publicKey } = generateKeyPairSync("ed25519");

/** What stands beside certificates, and is neither one nor damage. */
export const DECOYS = [
  "PORT=3000",
  "MIME-Version: 1.0",
  "MIIT and MIB are words, and so is MESSAGE",
  "name: value",
  "the end certificate comes first",
  `token: ${base64(pattern(600))}`,
  base64(pattern(30, 2)),
  Buffer.from(pattern(32, 3)).toString("hex"),
  "eyJhbGciOiJub25lIn0.eyJzdWIiOiIxMjM0NTY3ODkwIn0.c2lnbmF0dXJl",
  privateKey.export({ format: "pem", type: "pkcs8" }),
  base64(publicKey.export({ format: "der", type: "spki" })),
  fixture("request.csr"),
  'if (pem.startsWith("-----BEGIN CERTIFICATE-----") && pem.endsWith("-----END CERTIFICATE-----")) return;',
  Buffer.from(pattern(300, 4)),
];
