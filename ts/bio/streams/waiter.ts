import { BioError } from "../../runtime/error.js";
import type { Link } from "../chain/link.js";
import type { Stop, StreamSignals, TwoWaySignals } from "../chain/stream-signals.js";

const LONGEST_POLL_MS = 50;

/** Lets a stream wait until its BIO can go on. */
export class Waiter {
  readonly #link: Link;
  readonly #direction: keyof TwoWaySignals;
  #interruption: Stop | undefined;
  #resume: (() => void) | undefined;

  constructor(link: Link, direction: keyof TwoWaySignals) {
    this.#link = link;
    this.#direction = direction;
  }

  get signals(): StreamSignals {
    return this.#link.chain.signals[this.#direction];
  }

  /** Repeats `attempt` until it returns something, or until waiting is in vain because the other side has stopped. */
  async until<Result>(attempt: () => Result | null): Promise<Result> {
    for (let delay = 1; ; delay = Math.min(2 * delay, LONGEST_POLL_MS)) {
      if (this.#interruption !== undefined) throw this.#interruption.reason;
      let result: Result | null;
      try {
        result = attempt();
      } catch (error) {
        if (error instanceof BioError && error.code === "BROKEN_PIPE") this.#checkOtherSide();
        throw error;
      }
      if (result !== null) return result;
      this.#checkOtherSide();
      await this.#change(delay);
    }
  }

  /** Makes `until` throw, now and from now on. */
  interrupt(reason: unknown): void {
    this.#interruption ??= { reason };
    this.#resume?.();
  }

  #checkOtherSide(): void {
    const stop = this.#direction === "incoming" ? this.signals.aborted : this.signals.cancelled;
    if (stop !== undefined) throw stop.reason;
  }

  #change(delay: number): Promise<void> {
    const { waiting } = this.signals;
    return new Promise((resolve) => {
      const resume = (): void => {
        waiting.delete(resume);
        clearTimeout(timer);
        resolve();
      };
      const timer = this.#link.chain.hasCallbacks ? setTimeout(resume, delay) : undefined;
      waiting.add(resume);
      this.#resume = resume;
    });
  }
}
