// One damaged object can leave several signs: a cut certificate shows by its first bytes, by its dates and by its END line.
// The rule: a sign joins the problem before it if it is a later part or a member of that object, but a certificate and a CRL never join.
import { KIND_CERTIFICATE_OR_CRL, KIND_CRL, type Kind } from "../generated/abi.js";
import { isContainer, mayHide } from "../x509/kinds.js";
import { type Layer, offsetOf } from "./layer.js";
import { type Damage, PART_REST } from "./pieces.js";

/** How far from its beginning the rest of a damaged object is looked for, as input behind a log's prefixes. */
const LONGEST_OBJECT = 16_384;

/** A problem that more signs may join. Its offsets are the input's. */
export interface OpenProblem {
  damage: Damage;
  start: number;
  /** Where its members end, if it is a container. */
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
  // Callers may take a placeholder lightly, so dates must not pass as a part of one.
  if (!mayHold(damage.kind, sign.kind) || (damage.reason === "placeholder" && first !== PART_REST)) return false;
  const at = offsetOf(layer, sign.start);
  const isLaterPart = (first > damage.parts[1] || first === PART_REST) && at < start + LONGEST_OBJECT;
  const isMember = membersEnd !== undefined && at < membersEnd;
  if (!isLaterPart && !isMember) return false;
  // A container has a pair of dates for each member.
  if (membersEnd === undefined) damage.parts[1] = last;
  if (mayHide(sign.kind, KIND_CRL) && !mayHide(damage.kind, KIND_CRL)) damage.kind = KIND_CERTIFICATE_OR_CRL;
  damage.strayDates = undefined;
  return true;
}
