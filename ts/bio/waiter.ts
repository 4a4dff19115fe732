import { BioError } from "../runtime/error.js";
import type { Flow, Flows, Stop } from "./flow.js";
import type { Link } from "./link.js";

const LONGEST_POLL_MS = 50;

/** Lets a stream wait until its BIO can go on. */
export class Waiter {
  readonly #link: Link;
  readonly #direction: keyof Flows;
  #interruption: Stop | undefined;
  #resume: (() => void) | undefined;

  constructor(link: Link, direction: keyof Flows) {
    this.#link = link;
    this.#direction = direction;
  }

  get flow(): Flow {
    return this.#link.chain.flows[this.#direction];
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
    const stop = this.#direction === "incoming" ? this.flow.aborted : this.flow.cancelled;
    if (stop !== undefined) throw stop.reason;
  }

  #change(delay: number): Promise<void> {
    const { waiting } = this.flow;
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
