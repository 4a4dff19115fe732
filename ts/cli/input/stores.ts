// Opens the PKCS#12 stores that a file holds, with the passwords that the user has given.
import { Buffer } from "node:buffer";
import { BioError } from "../../certificates.js";
import type { openPkcs12 } from "../../pkcs12.js";
import { inPlainWords } from "../advice.js";
import { attempt } from "../attempt.js";
import { readInput } from "./files.js";
import { pathsMeantBy } from "./paths.js";

type Opener = (store: Uint8Array) => Uint8Array[];

/** For each password, over all the stores of one file. Two of NSS's costliest stores fit. */
const MOST_ROUNDS = 10_000_000;

let open: typeof openPkcs12 | undefined;

/** Ends a search that has met a store before the ciphers are loaded. */
class CiphersNeeded extends Error {}

/** Windows PowerShell writes UTF-16, with a byte-order mark. */
function decode(bytes: Uint8Array): string {
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error("the --password-file is not in UTF-8 or UTF-16: save it again as UTF-8");
  }
}

export async function readPasswords(argument: string | undefined): Promise<string[]> {
  if (argument === undefined) return [];
  const files = await Promise.all(pathsMeantBy(argument).map(readInput)).catch((error: NodeJS.ErrnoException) => {
    throw new Error(`--password-file ${argument}: ${inPlainWords("", error)}`);
  });
  // A space at either end may be a part of the password, or a slip.
  return files.flatMap((bytes) => decode(bytes).split(/\r\n?|\n/)).flatMap((line) => [line, line.trim()]);
}

function stillLocked(passwords: string[]): BioError {
  const start = "it holds a PKCS#12 store whose certificates are encrypted";
  return passwords.length === 0
    ? new BioError("NO_CERTIFICATE", `${start}: put its password in a file, and give --password-file FILE`)
    : new BioError("BAD_PASSWORD", `${start}, and no line of the --password-file opens it: add its password there`);
}

/** The rounds that each password has left. */
type Budget = Map<string, number>;

function openWithin(budget: Budget, store: Uint8Array, password: string): Uint8Array[] | BioError {
  const openStore = open;
  if (openStore === undefined) throw new CiphersNeeded();
  // With no rounds to spend, the error says how many are needed.
  const outcome = attempt(() => openStore(store, password, { maxRounds: 0 }));
  if (Array.isArray(outcome) || outcome.required === undefined) return outcome;
  const left = budget.get(password) ?? MOST_ROUNDS;
  if (outcome.required > left)
    return new BioError("INPUT_TOO_LARGE", "its PKCS#12 stores ask for more than 10,000,000 rounds of key derivation");
  budget.set(password, left - outcome.required);
  return attempt(() => openStore(store, password, { maxRounds: left }));
}

function tryEach(budget: Budget, store: Uint8Array, passwords: string[]): Uint8Array[] | BioError {
  let failure: BioError | undefined;
  for (const password of new Set(["", ...passwords])) {
    const outcome = openWithin(budget, store, password);
    if (Array.isArray(outcome)) return outcome;
    if (outcome.code !== "BAD_PASSWORD") failure ??= outcome;
  }
  return failure ?? stillLocked(passwords);
}

/** Runs the search of one file. The ciphers are loaded only if it meets a store. */
export async function openingStores<Result>(passwords: string[], search: (pkcs12: Opener) => Result): Promise<Result> {
  const budget: Budget = new Map();
  // A cluster's Secrets often hold the same store many times.
  const outcomes = new Map<string, Uint8Array[] | BioError>();
  const pkcs12: Opener = (store) => {
    const key = Buffer.from(store).toString("latin1");
    const outcome = outcomes.get(key) ?? tryEach(budget, store, passwords);
    outcomes.set(key, outcome);
    // Without its reason, it is not taken for an error of the search.
    if (!Array.isArray(outcome)) throw new BioError(outcome.code, outcome.message);
    return outcome;
  };
  try {
    return search(pkcs12);
  } catch (error) {
    if (!(error instanceof CiphersNeeded)) throw error;
    open = (await import("../../pkcs12.js")).openPkcs12;
    return search(pkcs12);
  }
}
