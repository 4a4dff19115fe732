// Certificate policies (RFC 5280 6.1), with no tree. Any policy will do, so they decide nothing unless a certificate requires one.
import { toInteger } from "../../details/values.js";
import { LINK_EXPLICIT_POLICY, LINK_MAPPING, LINK_POLICY } from "../../generated/abi.js";
import type { BioError } from "../../runtime/error.js";
import type { Decoded } from "../decoded.js";
import { isSelfIssued } from "./issued.js";
import { undecided } from "./refusal.js";

/** OpenSSL refuses a path whose tree has more. */
const MOST_NODES = 1000;

/** `path` runs from the leaf to the anchor, whose own policies count for nothing. */
export function checkPolicies(path: Decoded[]): BioError | undefined {
  let untilRequired = path.length;
  let requiring = path[0] as Decoded;
  // These are upper bounds: each node has a child for each policy that it is mapped to.
  let [nodes, nodesOfNextLevel] = [1, 1];
  for (const certificate of path.slice(0, -1).reverse()) {
    const { links } = certificate;
    if (untilRequired > 0 && !isSelfIssued(certificate)) untilRequired--;
    const limit = links.first(LINK_EXPLICIT_POLICY);
    if (limit !== undefined && toInteger(limit) < untilRequired)
      [untilRequired, requiring] = [toInteger(limit), certificate];
    const mappings = links.all(LINK_MAPPING).length;
    const level = nodesOfNextLevel + links.all(LINK_POLICY).length + mappings;
    nodes += level;
    nodesOfNextLevel = level * Math.max(mappings, 1);
    if (nodes > MOST_NODES) return undecided(certificate, "has more policies or mappings than can be judged");
  }
  return untilRequired > 0
    ? undefined
    : undecided(requiring, "requires an explicit policy, and policies are not checked");
}
