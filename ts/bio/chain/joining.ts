// Joining, parting, flushing and freeing chains.

import { BioError } from "../../runtime/error.js";
import { checked } from "../wasm-memory/failure.js";
import { wasm } from "../wasm-memory/module.js";
import { Chain } from "./chain.js";
import type { Link } from "./link.js";
import { reopenAbove } from "./position.js";

/** Each link takes room on the wasm stack. */
const LONGEST_CHAIN = 64;

function formChain(members: readonly Link[]): void {
  if (members.length === 0) return;
  const chain = new Chain(members);
  members.forEach((link, index) => {
    link.chain = chain;
    link.next = members[index + 1] ?? null;
  });
}

export function push(link: Link, next: Link): void {
  link.checkIdle();
  next.checkIdle();
  const members = [...link.chain.members, ...next.chain.members];
  let fault: string | undefined;
  if (next.chain === link.chain) fault = "That BIO is in this chain already: pushing it would make a cycle";
  else if (next.chain.first !== next) fault = "That BIO is in another chain: pop it from there first";
  else if (!link.chain.last.traits.filter) fault = "Nothing can follow a source or a sink: write filter.push(sink)";
  else if (members.length > LONGEST_CHAIN) fault = `A chain has ${LONGEST_CHAIN} BIOs at most`;
  if (fault !== undefined) throw new BioError("BAD_CHAIN", fault);
  wasm().bio_push(link.pointer, next.pointer);
  // Input that both were offered at a pop must not count twice.
  for (const member of members) member.unread.claim();
  formChain(members);
  reopenAbove(next);
}

export function pop(link: Link, flushFirst: boolean): Link | null {
  link.checkIdle();
  const { chain, next } = link;
  // Without its sink, none of the chain could be flushed.
  if (flushFirst && !chain.last.traits.filter) flush(next === null ? chain.first : link, true);
  chain.wake();
  reopenAbove(link);
  wasm().bio_pop(link.checkLive());
  formChain(chain.members.filter((member) => member !== link));
  formChain([link]);
  if (next !== null && !link.traits.transforms) link.unread.offerTo(next.unread);
  return next;
}

function flushOnward(link: Link, skipsFlushed: boolean): void {
  const { chain } = link;
  chain.stuckReported = true;
  chain.skipsFlushed = skipsFlushed;
  const result = wasm().bio_flush(link.pointer);
  chain.skipsFlushed = false;
  if (checked(result) <= 0) {
    throw new BioError("WOULD_BLOCK", "The sink can't take the rest yet: make room, then flush again");
  }
  chain.stuckReported = false;
}

/** A flush that is repeated after WOULD_BLOCK only goes on where the last one stopped. */
export function flush(link: Link, skipsFlushed: boolean = link.chain.stuckReported): void {
  link.run(() => flushOnward(link, skipsFlushed));
}

function flushAndRelease(chain: Chain<Link>, flushFirst: boolean): void {
  const { stuckReported } = chain;
  try {
    if (flushFirst) chain.run(() => flushOnward(chain.first, true));
  } catch (error) {
    if (!stuckReported) throw error;
  } finally {
    // To free a BIO is to end what was written to it, whereas to forget it is not.
    if (chain.last.traits.signals !== undefined) chain.last.traits.signals.outgoing.openWriters = 0;
    for (const link of chain.members) {
      link.unread.release();
      link.handle.release();
    }
    chain.wake();
  }
}

export function free(link: Link, flushFirst: boolean): void {
  if (link.freed) return;
  const { chain } = link;
  for (const member of chain.members) member.freed = true;
  if (chain.busy) chain.afterCall = () => flushAndRelease(chain, flushFirst);
  else flushAndRelease(chain, flushFirst);
}
