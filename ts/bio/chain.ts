// Joining, parting, flushing and freeing chains.
import { BioError } from "../runtime/error.js";
import { checked } from "./failure.js";
import type { Link } from "./link.js";
import { wasm } from "./module.js";

/** Each link takes room on the wasm stack. */
const LONGEST_CHAIN = 64;

function linksFrom(first: Link): Link[] {
  const links: Link[] = [];
  for (let link: Link | null = first; link !== null; link = link.next) links.push(link);
  return links;
}

export function push(link: Link, next: Link): void {
  link.checkIdle();
  next.checkIdle();
  const { last } = link;
  let fault: string | undefined;
  if (next.last === last) fault = "That BIO is in this chain already: pushing it would make a cycle";
  else if (next.previous !== null) fault = "That BIO is in another chain: pop it from there first";
  else if (!last.traits.filter) fault = "Nothing can follow a source or a sink: write filter.push(sink)";
  else if (linksFrom(link.first).length + linksFrom(next).length > LONGEST_CHAIN)
    fault = `A chain has ${LONGEST_CHAIN} BIOs at most`;
  if (fault !== undefined) throw new BioError("BAD_CHAIN", fault);
  wasm().bio_push(link.pointer, next.pointer);
  last.next = next;
  next.previous = last;
}

export function pop(link: Link, flushFirst: boolean): Link | null {
  link.checkIdle();
  // Without its sink, none of the chain could be flushed.
  if (flushFirst && !link.last.traits.filter) flush(link.next === null ? link.first : link);
  const { next, previous } = link;
  link.wake();
  wasm().bio_pop(link.live);
  if (previous !== null) previous.next = next;
  if (next !== null) next.previous = previous;
  link.next = link.previous = null;
  return next;
}

function flushLinks(link: Link): void {
  const { last } = link;
  last.stuckReported = true;
  if (checked(wasm().bio_flush(link.pointer)) <= 0) {
    throw new BioError("WOULD_BLOCK", "The sink can't take the rest yet: make room, then flush again");
  }
  last.stuckReported = false;
}

export function flush(link: Link): void {
  link.run(() => flushLinks(link));
}

function flushAndRelease(links: Link[], first: Link, flushFirst: boolean): void {
  const { last } = first;
  const { stuckReported } = last;
  try {
    if (flushFirst) first.runUnchecked(() => flushLinks(first));
  } catch (error) {
    if (stuckReported) return;
    throw last.traits.filter
      ? new BioError("BAD_CHAIN", "A filter with no sink was freed, and its output is lost")
      : error;
  } finally {
    for (const link of links) {
      link.held.fill(0);
      link.handle.release();
    }
    last.wake();
  }
}

export function free(link: Link, flushFirst: boolean): void {
  if (link.freed) return;
  const { first, last } = link;
  const links = linksFrom(first);
  for (const each of links) each.freed = true;
  if (last.busy) last.afterCall = () => flushAndRelease(links, first, flushFirst);
  else flushAndRelease(links, first, flushFirst);
}
