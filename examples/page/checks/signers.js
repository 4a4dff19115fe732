// Says of each certificate which of the loaded ones signed it.
import { field, placeOf, shorten } from "../dom.js";
import { BioError } from "../openssl-bio/certificates.js";
import { isIssuedBy, isSignedBy } from "../openssl-bio/details.js";
import { detailsOf, isSound } from "./inspect.js";

const nextTask = () => new Promise((resolve) => setTimeout(resolve));

/** Those whose name prints as its issuer's come first. `isIssuedBy` finds that name in another case or spacing. */
function* candidatesFor(entry, certificates) {
  const isNamed = (other) => detailsOf(other).subject === detailsOf(entry).issuer;
  yield* [entry, ...certificates.filter((other) => other !== entry)].filter(isNamed);
  yield* certificates.filter(
    (other) => !isNamed(other) && isSound(other) && isIssuedBy(detailsOf(entry), detailsOf(other)),
  );
}

async function describeSigner(entry, certificates) {
  if (!isSound(entry)) return "Its signature was not checked, since it is damaged";
  let words = "Its issuer is not among these certificates";
  let doubt;
  for (const other of candidatesFor(entry, certificates)) {
    const name = other === entry ? "itself" : `${shorten(other.name)} (${placeOf(other)})`;
    try {
      if (!isSound(other)) doubt = `Its signature was not checked, since ${name} is damaged`;
      else if (await isSignedBy(detailsOf(entry), detailsOf(other))) return `Signed by ${name}`;
      else words = "None of these certificates signed it, though one has its issuer's name";
    } catch (error) {
      if (!(error instanceof BioError)) throw error;
      doubt = `Its signature could not be checked. ${error.message}`;
    }
  }
  return doubt ?? words;
}

export async function markSigners(certificates, isOutdated) {
  for (const entry of certificates) {
    const words = await describeSigner(entry, certificates);
    if (isOutdated()) return;
    field(entry.card, "signer").textContent = words;
    // A folder can hold thousands, and the page must answer meanwhile.
    await nextTask();
  }
}
