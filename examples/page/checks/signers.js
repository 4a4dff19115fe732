// Says of each certificate which of the loaded ones signed it.
import { field, placeOf, shorten } from "../dom.js";
import { BioError } from "../openssl-bio/certificates.js";
import { isSignedBy, orderChain } from "../openssl-bio/details.js";
import { detailsOf, isSound } from "./inspect.js";

const nextTask = () => new Promise((resolve) => setTimeout(resolve));
const nameOf = (entry) => `${shorten(entry.name)} (${placeOf(entry)})`;

function describeAbsence(entry, certificates) {
  const namesakes = certificates.filter((other) => detailsOf(other).subject === detailsOf(entry).issuer);
  const damaged = namesakes.find((other) => !isSound(other));
  if (damaged) return `Its signature was not checked, since ${nameOf(damaged)} is damaged`;
  return namesakes.length > 0
    ? "None of these certificates issued it, though one has its issuer's name"
    : "Its issuer is not among these certificates";
}

/** `sound` has the entries that the library can check, by their details. */
async function describeSigner(entry, certificates, sound) {
  if (!isSound(entry)) return "Its signature was not checked, since it is damaged";
  const details = detailsOf(entry);
  try {
    const [, issuer] = await orderChain(details, sound.keys());
    if (issuer !== undefined) return `Signed by ${nameOf(sound.get(issuer))}`;
    const isOwn = details.subject === details.issuer && (await isSignedBy(details, details));
    return isOwn ? "Signed by itself" : describeAbsence(entry, certificates);
  } catch (error) {
    if (!(error instanceof BioError)) throw error;
    return `Its signature could not be checked. ${error.message}`;
  }
}

export async function markSigners(certificates, isOutdated) {
  const sound = new Map(certificates.filter(isSound).map((entry) => [detailsOf(entry), entry]));
  for (const entry of certificates) {
    const words = await describeSigner(entry, certificates, sound);
    if (isOutdated()) return;
    field(entry.card, "signer").textContent = words;
    // A folder can hold thousands, and the page must answer meanwhile.
    await nextTask();
  }
}
