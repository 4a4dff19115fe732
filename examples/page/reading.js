// Turns a source, such as a file, into entries to show: { file, line, title, name, rows, start, end, revoked, isUnknown, der }.
import { attempt } from "./attempt.js";
import { BioError, readCertificates, scan } from "./openssl-bio/certificates.js";
import { openerOf } from "./stores/opening.js";

const TITLES = { ocsp: "OCSP response", timestamp: "Timestamp", cms: "Signature", der: "Times in other DER" };
const ENDINGS = [
  "crt cer cert pem der x509 cacert ca-bundle ca_bundle cabundle ca-chain",
  "crl arl ocsp p7b p7c pkcs7",
  "p12 pfx pkcs12 jks jceks bks bcfks ubr keystore truststore",
].flatMap((group) => group.split(" "));

/** macOS keeps the attributes of site.crt in ._site.crt. */
const isCertificateFile = (path) => !/\/\._[^/]*$/.test(path) && ENDINGS.includes(path.split(".").at(-1).toLowerCase());

const OCSP_TEXT =
  "the text of an OCSP response is not read, so the status in it is not shown. Give the file that openssl ocsp -respout writes";

/** The responder's certificate is printed as PEM after such text. Its card alone would look like the answer. */
function holdsOcspText(input) {
  const start = input.slice(0, 2 ** 20);
  return /^\s{0,99}(OCSP Response Data:|Cert Status: )/m.test(
    typeof start === "string" ? start : new TextDecoder().decode(start),
  );
}

const rowsOf = (times) => times.map(({ field, time }) => [field, time]);

function certificateEntry({ subject, commonName, altNames, issuer, serialNumber, notBefore, notAfter, der }) {
  const names = altNames.length > 0 ? { altNames: altNames.join("\n") } : {};
  const rows = Object.entries({ ...names, issuer, serialNumber, notBefore, notAfter });
  const title = subject || altNames[0] || "(no name)";
  return { title, name: commonName || altNames[0] || title, rows, start: notBefore, end: notAfter, der };
}

function crlEntry({ issuer, thisUpdate, nextUpdate }, times) {
  return {
    title: `CRL of ${issuer}`,
    rows: [["issuer", issuer], ...rowsOf(times)],
    start: thisUpdate,
    end: nextUpdate,
  };
}

/** An OCSP response may speak of several certificates. Its earliest dates count. */
function otherEntry(times, statuses = []) {
  const [start, end, revoked] = ["thisUpdate", "nextUpdate", "revocationTime"].map(
    (wanted) => times.flatMap(({ field, time }) => (field === wanted ? [time] : [])).sort((a, b) => a.compare(b))[0],
  );
  const rows = [...statuses.map((status) => ["status", status]), ...rowsOf(times)];
  return { title: TITLES[times[0].kind], rows, start, end, revoked, isUnknown: statuses.includes("unknown") };
}

function toEntry({ kind, certificate, crl, times, statuses }) {
  return kind === "certificate"
    ? certificateEntry(certificate)
    : kind === "crl"
      ? crlEntry(crl, times)
      : otherEntry(times, statuses);
}

/** `scan` says nothing of a file that holds nothing, but a reader's error names what it is. Most files of a folder are such. */
function faultsOfAbsence({ name, input, isInFolder }, pkcs12) {
  if (isInFolder && !isCertificateFile(name)) return [];
  const { reason, message } = attempt(() => readCertificates(input, { pkcs12 }));
  return isInFolder && reason === "something else" ? [] : [message];
}

/** Returns the source's entries, its `faults` in words, and the PKCS#12 `stores` that are still locked, each with its place. */
export function readSource(source) {
  const { name: file, input, failure } = source;
  const read = { entries: [], faults: failure ? [failure] : [], stores: [] };
  if (input === undefined) return read;
  if (holdsOcspText(input)) read.faults.push(OCSP_TEXT);
  const { pkcs12, storeOf } = openerOf(source);
  const findings = attempt(() => scan(input, { times: true, der: true, pkcs12 }));
  if (findings instanceof BioError) return { ...read, faults: [findings.message] };
  if (findings.length === 0 && read.faults.length === 0) return { ...read, faults: faultsOfAbsence(source, pkcs12) };
  for (const finding of findings) {
    const { line, error } = finding;
    const store = storeOf.get(error);
    if (error === undefined) read.entries.push({ file, line, ...toEntry(finding) });
    else if (store === undefined) read.faults.push(error.message);
    else if (store.failure === undefined) read.stores.push({ file, line, store });
    else read.faults.push(line ? `${store.failure} (line ${line})` : store.failure);
  }
  return read;
}
