// Where a chain stands in its input. OpenSSL's answers and commands know nothing of what is `Unread`.
import {
  BIO_C_FILE_SEEK,
  BIO_C_FILE_TELL,
  BIO_CTRL_EOF,
  BIO_CTRL_PENDING,
  BIO_CTRL_RESET,
} from "../../generated/abi.js";
import { checkInteger, LARGEST_SIZE } from "../../runtime/arguments.js";
import { BioError } from "../../runtime/error.js";
import type { Link } from "./link.js";

/** The links down to the first that can seek. */
function pathFrom(link: Link): { filters: readonly Link[]; target: Link } {
  const { onward } = link;
  const index = onward.findIndex(({ traits }) => traits.seeking !== undefined);
  const target = onward[index];
  link.checkLive();
  if (target !== undefined) return { filters: onward.slice(0, index), target };
  link.chain.checkSink();
  throw new BioError("UNSUPPORTED", "This chain can't seek: put a ReadBufferFilter in front of its source");
}

/** Something has changed under the filters that come before `link`, so their reads may bring bytes again. */
export function reopenAbove(link: Link): void {
  for (const member of link.chain.members.slice(0, -link.onward.length)) member.unread.hasEnded = false;
}

export function isAtEnd(link: Link): boolean {
  return link.ask(BIO_CTRL_EOF) > 0 && link.onward.every(({ unread }) => unread.kept === 0);
}

export function tell(link: Link): number {
  const { filters, target } = pathFrom(link);
  // What a transforming filter holds, and all above it, is not counted in the target's bytes.
  const readAhead = filters.reduce((sum, { traits, unread }) => (traits.transforms ? 0 : sum + unread.readAhead), 0);
  return Math.max(link.ctrl(BIO_C_FILE_TELL) - readAhead - target.unread.kept, 0);
}

export function seek(link: Link, position: number): void {
  const { filters, target } = pathFrom(link);
  const isMemory = target.traits.seeking === "memory";
  const end = isMemory ? target.ctrl(BIO_C_FILE_TELL) + target.ctrl(BIO_CTRL_PENDING) : LARGEST_SIZE;
  if (link.change(BIO_C_FILE_SEEK, checkInteger(position, "position", 0, end)) <= 0 && !isMemory) {
    throw new BioError("INVALID_ARGUMENT", `Position ${position} is beyond what has been read`);
  }
  for (const { unread } of [...filters, target]) unread.drop();
  reopenAbove(link);
}

export function reset(link: Link): void {
  link.change(BIO_CTRL_RESET);
  const { onward } = link;
  // A read buffer only rewinds itself.
  const reached = onward.slice(0, onward.findIndex(({ traits }) => traits.seeking === "cache") + 1 || undefined);
  // A pair clears only what it wrote. What came from it stays, unless OpenSSL drops what came after that.
  let isStale = false;
  for (const { unread, traits } of reached.reverse()) {
    isStale ||= traits.filter ? traits.hasLines || traits.transforms : !traits.isHalf;
    if (isStale) unread.drop();
    if (traits.signals) traits.signals.outgoing.aborted = traits.signals.outgoing.cancelled = undefined;
  }
  reopenAbove(link);
}
