// Turns a file into entries to show: { file, title, rows, start, end }. The last two are Asn1Times, where there are any.
import { BioError, readCertificates, readCrls, readTimes } from "./openssl-bio/certificates.js";
import { openPkcs12 } from "./openssl-bio/pkcs12.js";

const TITLES = {
  crl: "Revocations",
  ocsp: "OCSP response",
  timestamp: "Timestamp",
  cms: "Signature",
  der: "Times in other DER",
};

function certificateEntry({ subject, altNames, issuer, serialNumber, notBefore, notAfter }) {
  const names = altNames.length > 0 ? { altNames: altNames.join("\n") } : {};
  const rows = Object.entries({ ...names, issuer, serialNumber, notBefore, notAfter });
  return { title: subject || altNames[0] || "(no name)", rows, start: notBefore, end: notAfter };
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

const READERS = [
  (input, options) => readCertificates(input, options).map(certificateEntry),
  (input) => readCrls(input).map(crlEntry),
  timeEntries,
];

/** Returns the store's certificates, or the error that says why not. */
function open(store, passwords) {
  let failure;
  for (const password of ["", ...passwords]) {
    try {
      return openPkcs12(store, password);
    } catch (error) {
      if (!(error instanceof BioError)) throw error;
      if (failure === undefined || error.code !== "BAD_PASSWORD") failure = error;
    }
  }
  return failure;
}

/** Returns the entries, any `fault` to report, and how many PKCS#12 stores still need a password. */
export function readSource({ name, input, passwords }) {
  // Opening a store can take a second, and two of the readers meet it.
  const stores = new Map();
  const pkcs12 = (store) => {
    const key = store.join();
    if (!stores.has(key)) stores.set(key, open(store, passwords));
    return Array.isArray(stores.get(key)) ? stores.get(key) : [];
  };
  const errors = [];
  const entries = READERS.flatMap((read) => {
    try {
      return read(input, { pkcs12 }).map((entry) => ({ ...entry, file: name }));
    } catch (error) {
      if (!(error instanceof BioError)) throw error;
      errors.push(error);
      return [];
    }
  });
  const failures = [...stores.values()].filter((outcome) => !Array.isArray(outcome));
  const locked = failures.filter(({ code }) => code === "BAD_PASSWORD").length;
  // Finding no CRL among certificates is no fault, nor the reverse.
  const fault = [...errors, ...failures].find(({ code }) => code !== "NO_CERTIFICATE" && code !== "BAD_PASSWORD");
  return { entries, locked, fault: fault ?? (entries.length + locked === 0 ? errors[0] : undefined) };
}
