import type { Pointer } from "../../generated/abi.js";
import type { TwoWaySignals } from "./stream-signals.js";

/** What the wrapper must know of a BIO. */
export interface Traits {
  filter?: boolean;
  /** What is read from this filter is not what it read. */
  transforms?: boolean;
  /** It has a BIO_gets of its own. */
  hasLines?: boolean;
  datagram?: boolean;
  /** What is written to it is read from it. */
  queue?: boolean;
  /** Which of OpenSSL's two ways of seeking it has. */
  seeking?: "memory" | "cache";
  /** Of a pair. */
  isHalf?: boolean;
  /** Empties a filter's own C buffer of input. */
  dropInput?: (bio: Pointer) => void;
  signals?: TwoWaySignals;
  /** Replaces BIO_free. It must refer to no Bio and to no user's function. */
  release?: (bio: Pointer) => void;
}
