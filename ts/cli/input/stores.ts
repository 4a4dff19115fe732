// Opens the PKCS#12 stores that a file holds, with the passwords that the user has given.
import { BioError } from "../../certificates.js";
import type { openPkcs12 } from "../../pkcs12.js";
import { inPlainWords } from "../advice.js";
import { readInput } from "./files.js";
import { pathsMeantBy } from "./paths.js";

type Opener = (store: Uint8Array) => Uint8Array[];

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

function tryEach(store: Uint8Array, passwords: string[], failures: BioError[]): Uint8Array[] {
  if (open === undefined) throw new CiphersNeeded();
  let failure: BioError | undefined;
  for (const password of new Set(["", ...passwords])) {
    try {
      return open(store, password);
    } catch (error) {
      if (!(error instanceof BioError)) throw error;
      if (error.code !== "BAD_PASSWORD") failure ??= error;
    }
  }
  failures.push(failure ?? stillLocked(passwords));
  return [];
}

/** Runs a search. A store that stays shut is passed over, and the cause is added to `failures`. */
export async function openingStores<Result>(
  passwords: string[],
  failures: BioError[],
  search: (pkcs12: Opener) => Result,
): Promise<Result> {
  const pkcs12: Opener = (store) => tryEach(store, passwords, failures);
  try {
    return search(pkcs12);
  } catch (error) {
    if (!(error instanceof CiphersNeeded)) throw error;
    open = (await import("../../pkcs12.js")).openPkcs12;
    return search(pkcs12);
  }
}
