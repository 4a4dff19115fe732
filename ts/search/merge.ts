// One damaged object can leave several signs: a cut certificate shows by its first bytes, by its dates and by its END line.
// Such signs are one problem. But dates and then other first bytes are two, and so are a cut certificate and a CRL's dates.
import { KIND_CERTIFICATE_OR_CRL, KIND_CRL, type Kind } from "../generated/abi.js";
import { isContainer, mayHide } from "../x509/kinds.js";
import { type Layer, offsetOf } from "./layer.js";
import { type Damage, PARTS } from "./pieces.js";

/** A certificate of 2 KB may take this much of a log. An END line that is further from a cut one is another's. */
const LONGEST_OBJECT = 16_384;

/** A problem that more signs may join. Its offsets are the input's. */
export interface OpenProblem {
  damage: Damage;
  start: number;
  /** For a cut PKCS#7 file, where it would have ended. The signs before that are of its members. */
  membersEnd: number | undefined;
}

export function openProblem(layer: Layer, damage: Damage): OpenProblem {
  const hasMembers = isContainer(damage.kind) && damage.reason !== "placeholder";
  return {
    damage,
    start: offsetOf(layer, damage.start),
    membersEnd: hasMembers ? offsetOf(layer, damage.reach) : undefined,
  };
}

function mayHold(object: Kind, sign: Kind): boolean {
  return sign === KIND_CRL ? mayHide(object, KIND_CRL) : object !== KIND_CRL;
}

/** Adds the sign to the problem, and returns true, if it belongs there. */
export function merge({ damage, start, membersEnd }: OpenProblem, layer: Layer, sign: Damage): boolean {
  const [first, last] = sign.parts;
  // "MIIC..." may be only a notice, so the dates of a real certificate after it must not vanish into it.
  if (!mayHold(damage.kind, sign.kind) || (damage.reason === "placeholder" && first !== PARTS.rest)) return false;
  const at = offsetOf(layer, sign.start);
  const isLaterPart = (first > damage.parts[1] || first === PARTS.rest) && at < start + LONGEST_OBJECT;
  const isMember = membersEnd !== undefined && at < membersEnd;
  if (!isLaterPart && !isMember) return false;
  // After one pair of dates, a second pair is another certificate, unless both are in one PKCS#7 file.
  if (membersEnd === undefined) damage.parts[1] = last;
  if (mayHide(sign.kind, KIND_CRL) && !mayHide(damage.kind, KIND_CRL)) damage.kind = KIND_CERTIFICATE_OR_CRL;
  damage.strayDates = undefined;
  return true;
}
