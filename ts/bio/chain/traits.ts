import type { Pointer } from "../../generated/abi.js";
import type { TwoWaySignals } from "./stream-signals.js";

/** What the wrapper must know of a BIO. */
export interface Traits {
  readonly filter: boolean;
  /** What is read from this filter is not what it read. */
  readonly transforms: boolean;
  /** It has a BIO_gets of its own. */
  readonly hasLines: boolean;
  readonly datagram: boolean;
  /** What is written to it is read from it. */
  readonly queue: boolean;
  /** Which of OpenSSL's two ways of seeking it has. */
  readonly seeking: "memory" | "cache" | undefined;
  /** Of a pair. */
  readonly isHalf: boolean;
  /** Empties a filter's own C buffer of input. */
  readonly dropInput: ((bio: Pointer) => void) | undefined;
  signals: TwoWaySignals | undefined;
  /** Replaces BIO_free. It must refer to no Bio and to no user's function. */
  release: ((bio: Pointer) => void) | undefined;
}

/** Every call reads a BIO's traits, which is quick only if all BIOs' have the same fields. */
export function traitsOf(given: Partial<Traits>, filter = false): Traits {
  const { transforms = false, hasLines = false, datagram = false, queue = false, isHalf = false } = given;
  const { seeking, dropInput, signals, release } = given;
  return { filter, transforms, hasLines, datagram, queue, seeking, isHalf, dropInput, signals, release };
}
