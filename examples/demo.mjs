// Run by `make demo`, which takes TIME=150203005552Z and FILE=certificate.pem.
import { readFileSync } from "node:fs";
import { rootCertificates } from "node:tls";
import { Asn1Time, BioError, MemoryBio, OPENSSL_VERSION, printTime, readCertificates } from "openssl-bio";

const { TIME, FILE } = process.env;
const out = new Uint8Array(300);

/** Names and paths are not ours: keep their control characters from the terminal. */
const say = (line) => console.log(line.replace(/[\p{Cc}\p{Bidi_Control}]/gu, "?"));

function show(label, time) {
  const length = printTime(time, out);
  const printed = new TextDecoder().decode(out.subarray(0, length));
  say(`  ${label.padEnd(10)} ${time.type.padEnd(15)} ${time.text.padEnd(19)} -> "${printed}" (${length} bytes)`);
}

function showCertificate({ subject, notBefore, notAfter }) {
  say(subject);
  show("notBefore", notBefore);
  show("notAfter", notAfter);
  showThroughBio(notAfter);
  say("");
}

/** As a C program does it: BIO_puts and ASN1_TIME_print on a memory BIO, and then BIO_read. */
function showThroughBio(notAfter) {
  const bio = new MemoryBio();
  try {
    bio.puts("notAfter=");
    bio.printTime(notAfter);
    const length = bio.readInto(out);
    say(`  through a memory BIO: "${new TextDecoder().decode(out.subarray(0, length))}" (${length} bytes)`);
  } finally {
    bio.free();
  }
}

function showTour() {
  const roots = readCertificates(rootCertificates.join("\n"));
  showCertificate(roots.find(({ subject }) => subject.startsWith("CN=ISRG Root X1,")) ?? roots[0]);
  show("no expiry", Asn1Time.from("99991231235959Z"));
  show("a fraction", Asn1Time.from("20080801103026.625Z"));
}

try {
  say(`ASN1_TIME_print of OpenSSL ${OPENSSL_VERSION}, in WebAssembly, into a Uint8Array`);
  say("");
  if (FILE) readCertificates(readFileSync(FILE)).forEach(showCertificate);
  if (TIME) show("TIME", TIME.includes(":") ? Asn1Time.parse(TIME) : Asn1Time.from(TIME));
  if (!FILE && !TIME) showTour();
} catch (error) {
  if (!(error instanceof BioError) && error.syscall === undefined) throw error;
  say(error.message);
  process.exitCode = 1;
}
