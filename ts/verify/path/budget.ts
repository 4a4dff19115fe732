// Whoever sends the certificates chooses how much work they take, so each kind of work is counted.
import { BioError } from "../../runtime/error.js";
import type { Decoded } from "../decoded.js";

const LIMITS = {
  "signature checks": 100,
  /** Authorities that have signed each other make very many paths of a few signatures. */
  steps: 100_000,
  /** OpenSSL's limit for one certificate under one authority. */
  "comparisons of names": 1_048_576,
};

const USUAL_SIZE = 4096;

/** A certificate with very many names or extensions counts as several. */
export function weightOf({ details }: Decoded): number {
  return Math.ceil(details.der.length / USUAL_SIZE);
}

export class Budget {
  readonly #left = { ...LIMITS };

  spend(work: keyof typeof LIMITS, amount = 1): void {
    this.#left[work] -= amount;
    if (this.#left[work] >= 0) return;
    const limit = LIMITS[work].toLocaleString("en");
    throw new BioError("INPUT_TOO_LARGE", `Finding a path through these certificates takes over ${limit} ${work}`);
  }
}
