// The one search for paths: depth first, from the leaf upwards, with each step's signature checked.
import { BioError } from "../../runtime/error.js";
import type { Decoded } from "../decoded.js";
import { isSame } from "../der.js";
import { checkSigned } from "../signatures/signed.js";
import { subtle } from "../signatures/web-crypto.js";
import { Budget, weightOf } from "./budget.js";
import { isInDate } from "./dates.js";
import { looksSelfSigned } from "./issued.js";
import type { Pool } from "./pool.js";

export interface Path {
  /** The leaf comes first. */
  certificates: Decoded[];
  /** Why one of its signatures could not be checked. */
  doubt: BioError | undefined;
}

export interface Goal {
  /** In seconds since 1970. */
  at: number;
  anchors: Set<Decoded>;
  mayIssue(certificate: Decoded, issuer: Decoded): boolean;
  /** Whether a certificate that has candidates for its issuer is a root all the same. */
  isRoot(certificate: Decoded): boolean | Promise<boolean>;
}

function hasSameKey(first: Decoded, second: Decoded): boolean {
  return isSame(first.details.publicKey.der, second.details.publicKey.der);
}

/** A path that meets one authority twice is only a longer form of another. */
function isSameAuthority(first: Decoded, second: Decoded): boolean {
  return first.subject === second.subject && hasSameKey(first, second);
}

export class PathBuilder {
  readonly budget: Budget = new Budget();
  readonly #pool: Pool;
  readonly #goal: Goal;
  readonly #checked: { certificate: Decoded; issuer: Decoded; outcome: boolean | BioError }[] = [];

  constructor(pool: Pool, goal: Goal) {
    // A page with no Web Crypto is told so at once, whatever the certificates are.
    subtle();
    this.#pool = pool;
    this.#goal = goal;
  }

  /** Returns the error if it can't be checked. An authority's twins have one key, and so cost one check between them. */
  async isSigned(certificate: Decoded, issuer: Decoded): Promise<boolean | BioError> {
    const known = this.#checked.find((check) => check.certificate === certificate && hasSameKey(check.issuer, issuer));
    if (known !== undefined) return known.outcome;
    this.budget.spend("signature checks");
    const outcome = await checkSigned(certificate, issuer).catch((error: unknown) => {
      if (error instanceof BioError && error.code === "UNSUPPORTED") return error;
      throw error;
    });
    this.#checked.push({ certificate, issuer, outcome });
    return outcome;
  }

  /** Each path that begins so and can go no further, the likeliest first. */
  async *pathsFrom(certificates: Decoded[], doubt?: BioError): AsyncGenerator<Path, void> {
    const last = certificates.at(-1) as Decoded;
    const candidates = this.#goal.anchors.has(last) ? [] : this.#candidatesAfter(certificates);
    if (candidates.length === 0 || (await this.#goal.isRoot(last))) {
      yield { certificates, doubt };
      return;
    }
    let goesOn = false;
    for (const issuer of candidates) {
      const outcome = await this.isSigned(last, issuer);
      if (outcome === false) continue;
      goesOn = true;
      yield* this.pathsFrom([...certificates, issuer], outcome === true ? doubt : (doubt ?? outcome));
    }
    if (!goesOn) yield { certificates, doubt };
  }

  /** Anchors come first, then those that are in date, and then roots. */
  #candidatesAfter(path: Decoded[]): Decoded[] {
    const { anchors, at, mayIssue } = this.#goal;
    const last = path.at(-1) as Decoded;
    const named = this.#pool.named(last.issuer);
    this.budget.spend("steps", path.length + named.length * weightOf(last));
    const isMet = (issuer: Decoded): boolean =>
      issuer === path[0] || (!anchors.has(issuer) && path.slice(1).some((member) => isSameAuthority(member, issuer)));
    const merit = (issuer: Decoded): number =>
      4 * Number(anchors.has(issuer)) + 2 * Number(isInDate(issuer, at)) + Number(looksSelfSigned(issuer));
    return named.filter((issuer) => mayIssue(last, issuer) && !isMet(issuer)).sort((a, b) => merit(b) - merit(a));
  }
}
