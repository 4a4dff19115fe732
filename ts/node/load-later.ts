// Loads a file of the Node build that a first answer seldom needs.
import type { BioError } from "../runtime/error.js";
import { BUILD, firstOf } from "./registry.js";

/** All that such a file takes from the one that loads it. */
interface Linked {
  BioError: typeof BioError;
  [name: string]: unknown;
}

/** What such a file exports: see `loadedLater` in scripts/node-build.mjs. */
type Link<Part> = (build: string, linked: Linked) => Part;

/** `locate` must spell out its URL in a `return`, or the tools that choose which files to deploy miss it. */
export function loadLater<Part>(file: string, locate: () => URL, linked: Linked): Part {
  const required: Link<Part> = (...given) =>
    process.getBuiltinModule("module").createRequire(locate())(`./${file}`)(...given);
  try {
    // Where there is no `require` to be had, a file in eager/ has come first.
    return firstOf(file, required)(BUILD, linked);
  } catch (cause) {
    throw new linked.BioError("INIT_FAILED", `openssl-bio could not load its file ${file} (${cause})`, { cause });
  }
}
