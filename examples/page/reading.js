// Turns a file into entries to show: { file, line, title, name, rows, start, end }. The last two are Asn1Times, where there are any.
import { BioError, readCertificates, readTimes, scan } from "./openssl-bio/certificates.js";
import { openPkcs12 } from "./openssl-bio/pkcs12.js";

const TITLES = {
  crl: "Revocations",
  ocsp: "OCSP response",
  timestamp: "Timestamp",
  cms: "Signature",
  der: "Times in other DER",
};

function certificateEntry({ subject, commonName, altNames, issuer, serialNumber, notBefore, notAfter }) {
  const names = altNames.length > 0 ? { altNames: altNames.join("\n") } : {};
  const rows = Object.entries({ ...names, issuer, serialNumber, notBefore, notAfter });
  const title = subject || altNames[0] || "(no name)";
  return { title, name: commonName || altNames[0] || title, rows, start: notBefore, end: notAfter };
}

function crlEntry(crl) {
  return { title: `CRL of ${crl.issuer}`, rows: Object.entries(crl), start: crl.thisUpdate, end: crl.nextUpdate };
}

/** One entry for each kind of date that the other entries don't show. */
function timeEntries(input, options) {
  const times = readTimes(input, options).filter(({ kind, field }) => kind !== "crl" || !field.endsWith("Update"));
  return Object.entries(TITLES).flatMap(([shown, title]) => {
    const rows = times.filter(({ kind }) => kind === shown).map(({ field, time }) => [field, time]);
    const earliest = (wanted) =>
      rows.flatMap(([field, time]) => (field === wanted ? [time] : [])).sort((first, second) => first - second)[0];
    // Revocations belong to a CRL that is counted already.
    const entry = { title, rows, start: earliest("thisUpdate"), end: earliest("nextUpdate"), isExtra: shown === "crl" };
    return rows.length > 0 ? [entry] : [];
  });
}

/** Returns the result, or the BioError. */
function attempt(action) {
  try {
    return action();
  } catch (error) {
    if (error instanceof BioError) return error;
    throw error;
  }
}

/** Returns the store's certificates, or the error that says why not. */
function open(store, passwords) {
  let failure;
  for (const password of ["", ...passwords]) {
    const outcome = attempt(() => openPkcs12(store, password));
    if (Array.isArray(outcome)) return outcome;
    if (failure === undefined || outcome.reason !== "locked") failure = outcome;
  }
  return failure;
}

function toEntry({ kind, line, certificate, crl }) {
  return { line, ...(kind === "crl" ? crlEntry(crl) : certificateEntry(certificate)) };
}

/** Returns the entries, the `faults` to report, and how many PKCS#12 stores still need a password. */
export function readSource({ name, input, passwords }) {
  const pkcs12 = (store) => {
    const outcome = open(store, passwords);
    if (outcome instanceof BioError) throw outcome;
    return outcome;
  };
  const findings = attempt(() => scan(input, { pkcs12 }));
  if (findings instanceof BioError) return { entries: [], locked: 0, faults: [findings] };
  const errors = findings.flatMap(({ error }) => error ?? []);
  const faults = errors.filter(({ reason }) => reason !== "locked");
  const entries = findings.filter(({ kind }) => kind !== "problem").map(toEntry);

  // `scan` gives only certificates and CRLs. The stores that it has opened hold no other dates.
  const passingOver = { pkcs12: () => [] };
  const others = attempt(() => timeEntries(input, passingOver));
  if (Array.isArray(others)) entries.push(...others);
  else if (others.reason === "damaged" && faults.length === 0) faults.push(others);
  if (entries.length + errors.length + faults.length === 0)
    faults.push(attempt(() => readCertificates(input, passingOver)));
  const locked = errors.filter(({ reason }) => reason === "locked").length;
  return { entries: entries.map((entry) => ({ ...entry, file: name })), locked, faults };
}
