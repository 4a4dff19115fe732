/** Why a stream stopped. Wrapped, because the reason may be undefined. */
export interface Stop {
  reason: unknown;
}

/** One direction of a source or sink: what its writing side and its reading side must know of each other. */
export class StreamSignals {
  /** Streams that wait for it to change. */
  readonly waiting = new Set<() => void>();
  /** A WritableStream failed, so what was written is not whole. */
  aborted: Stop | undefined;
  /** A ReadableStream stopped, so no room will be made. */
  cancelled: Stop | undefined;
  openWriters = 0;

  wake(): void {
    for (const resume of this.waiting) resume();
  }
}

/** A queue's two are one, and a pair's halves have each other's. */
export interface TwoWaySignals {
  incoming: StreamSignals;
  outgoing: StreamSignals;
}
