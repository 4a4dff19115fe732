import type { Link } from "./link.js";

const LONGEST_POLL_MS = 50;

/** Lets a stream wait until its BIO can go on. */
export class Waiter {
  readonly #link: Link;
  #interruption: { reason: unknown } | undefined;
  #stopped = false;
  #resume: (() => void) | undefined;

  constructor(link: Link) {
    this.#link = link;
  }

  /** Repeats `attempt` until it returns something. */
  async until<Result>(attempt: () => Result | null): Promise<Result> {
    for (let delay = 1; ; delay = Math.min(2 * delay, LONGEST_POLL_MS)) {
      if (this.#interruption !== undefined) throw this.#interruption.reason;
      const result = attempt();
      if (result !== null) return result;
      await this.#change(delay);
    }
  }

  /** Makes `until` throw, now and from now on. */
  interrupt(reason: unknown): void {
    this.#interruption ??= { reason };
    this.#resume?.();
  }

  /** Interrupts, and returns true the first time only. */
  stop(reason: unknown): boolean {
    const first = !this.#stopped;
    this.#stopped = true;
    this.interrupt(reason);
    return first;
  }

  #change(delay: number): Promise<void> {
    const { traits } = this.#link.last;
    traits.waiting ??= new Set();
    const { waiting, host } = traits;
    return new Promise((resolve) => {
      const resume = (): void => {
        waiting.delete(resume);
        clearTimeout(timer);
        resolve();
      };
      // Only a callback can become ready without a call into this library.
      const timer = host === undefined ? undefined : setTimeout(resume, delay);
      waiting.add(resume);
      this.#resume = resume;
    });
  }
}
