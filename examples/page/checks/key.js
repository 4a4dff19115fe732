// Says of each certificate whether the private key that was pasted is its key.
import { byId, field, plural, update } from "../dom.js";
import { BioError } from "../openssl-bio/certificates.js";
import { matchesPrivateKey } from "../openssl-bio/details.js";
import { detailsOf, isSound } from "./inspect.js";

const WORDS = new Map([
  [true, "The pasted key is its key"],
  [false, "The pasted key is not its key"],
]);

/** A server's PEM file often holds the key beside the certificates. */
function pastedKey() {
  const [key, beside] = ["key", "pasted"].map((id) => byId(id).value.trim());
  return key || (beside.includes("PRIVATE KEY-----") ? beside : "");
}

/** Gives true or false; or the BioError; or undefined for a damaged certificate. */
async function answerFor(entry, key) {
  try {
    return isSound(entry) ? await matchesPrivateKey(detailsOf(entry), key) : undefined;
  } catch (error) {
    if (error instanceof BioError) return error;
    throw error;
  }
}

function describe(answers) {
  const owners = answers.filter((answer) => answer === true).length;
  const error = answers.find((answer) => answer instanceof BioError);
  // "0 of 3" would be a claim about certificates that the key was not checked against.
  if (error && owners === 0) return `${error.message}.`;
  if (answers.length === 0) return "";
  const unknown = answers.filter((answer) => !WORDS.has(answer)).length;
  const doubt = unknown > 0 ? ` ${unknown} could not be checked.` : "";
  return `The key belongs to ${owners} of ${plural(answers.length, "certificate")}.${doubt}`;
}

export async function markKey(certificates, isOutdated) {
  const key = pastedKey();
  const answers = key === "" ? [] : await Promise.all(certificates.map((entry) => answerFor(entry, key)));
  if (isOutdated() || key !== pastedKey()) return;
  update(byId("key-outcome"), describe(answers));
  for (const [index, { card }] of certificates.entries()) {
    const words = WORDS.get(answers[index]) ?? "The pasted key could not be checked against it";
    card.classList.toggle("keyed", answers[index] === true);
    field(card, "key").textContent = key === "" ? "" : words;
  }
}
