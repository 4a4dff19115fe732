// A certificate's key, usages, fingerprints and PEM. The page loads this file, and the modules behind it, only when it needs them.
import { addRows, element, fromTemplate } from "./dom.js";
import { inspectCertificate, matchesHost } from "./openssl-bio/details.js";
import { BioError, formatPem } from "./openssl-bio/index.js";

/** Returns the details, or the BioError. */
function detailsOf(entry) {
  try {
    entry.details ??= inspectCertificate(entry.der);
  } catch (error) {
    if (!(error instanceof BioError)) throw error;
    entry.details = error;
  }
  return entry.details;
}

/** It is undefined if the certificate's names can't be relied on. */
export function namesHost(entry, host) {
  const details = detailsOf(entry);
  return details instanceof BioError ? undefined : matchesHost(details, host);
}

function rowsOf({ publicKey: { algorithm, curve, bits }, isCa, pathLength, ...details }) {
  const usages = (list) => (list === null ? "not limited" : list.join(", ") || "none");
  // URLs are the certificate's own text, so they are not made links.
  const urls = { OCSP: details.ocspUrls, "CA issuers": details.caIssuerUrls, CRL: details.crlUrls };
  return [
    ["Key", [algorithm, curve, bits && `${bits} bits`].filter(Boolean).join(", ")],
    ["Signature", details.signatureAlgorithm],
    ["CA", !isCa ? "no" : pathLength === null ? "yes" : `yes, with a path length of ${pathLength}`],
    ["Key usage", usages(details.keyUsage)],
    ["Extended usage", usages(details.extendedKeyUsage)],
    ...Object.entries(urls).flatMap(([name, list]) => (list.length > 0 ? [[name, list.join("\n")]] : [])),
    ["SHA-256", details.sha256Fingerprint],
    ["SHA-1", details.sha1Fingerprint],
  ];
}

function pemToCopy(der) {
  const box = fromTemplate("pem");
  const [text, button, outcome] = box.children;
  text.value = formatPem("CERTIFICATE", der);
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(text.value);
      outcome.textContent = "Copied.";
    } catch {
      text.select();
      outcome.textContent = "The browser won't let the page copy it. It is selected, for you to copy.";
    }
  });
  return box;
}

export function showDetails(parent, entry) {
  const details = detailsOf(entry);
  if (details instanceof BioError)
    parent.append(element("p", details.message.replace("Certificate 1", "This certificate"), "error"));
  else addRows(parent.appendChild(element("dl")), rowsOf(details));
  parent.append(pemToCopy(entry.der));
}
