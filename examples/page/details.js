// A certificate's key, usages, fingerprints and PEM. The page loads this file, and the modules behind it, only when it needs them.
import { detailsOf } from "./checks/inspect.js";
import { addRows, element, fromTemplate } from "./dom.js";
import { BioError, formatPem } from "./openssl-bio/index.js";

/** A field is absent if its extension is corrupt, and then it has no row. */
function rowsOf({ publicKey: { algorithm, curve, bits }, isCa, pathLength, ...details }) {
  const usages = (list) => (list === null ? "not limited" : list && (list.join(", ") || "none"));
  const authority = pathLength === null ? "yes" : `yes, with a path length of ${pathLength}`;
  const rows = [
    ["Key", [algorithm, curve, bits && `${bits} bits`].filter(Boolean).join(", ")],
    ["Signature", details.signatureAlgorithm],
    ["CA", isCa === false ? "no" : isCa && authority],
    ["Key usage", usages(details.keyUsage)],
    ["Extended usage", usages(details.extendedKeyUsage)],
    // URLs are the certificate's own text, so they are not made links.
    ["OCSP", details.ocspUrls?.join("\n")],
    ["CA issuers", details.caIssuerUrls?.join("\n")],
    ["CRL", details.crlUrls?.join("\n")],
    ["SHA-256", details.sha256Fingerprint],
    ["SHA-1", details.sha1Fingerprint],
  ];
  return rows.filter(([, value]) => value);
}

function pemToCopy(der) {
  const box = fromTemplate("pem");
  const [text, button, outcome] = box.children;
  text.value = formatPem("CERTIFICATE", der);
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(text.value);
      outcome.textContent = "Copied.";
      setTimeout(() => outcome.replaceChildren(), 3000);
    } catch {
      text.select();
      outcome.textContent = "The browser won't let the page copy it. It is selected, for you to copy.";
    }
  });
  return box;
}

export function showDetails(parent, entry) {
  const details = detailsOf(entry);
  const isRead = !(details instanceof BioError);
  const faults = isRead ? details.faults.map((fault) => `This certificate is damaged: ${fault}`) : [details.message];
  parent.append(...faults.map((fault) => element("p", fault, "error")));
  if (isRead) addRows(parent.appendChild(element("dl")), rowsOf(details));
  parent.append(pemToCopy(entry.der));
}
