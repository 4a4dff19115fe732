import { STAGING_SIZE } from "../../generated/abi.js";
import { LARGEST_SIZE } from "../../runtime/arguments.js";

/**
 * How much to offer a taker. An offer is a copy, so offering all of a large write again after each small
 * bite would be quadratic. Yet one that takes everything gets each write whole.
 */
export class OfferSize {
  most: number;

  constructor(isNarrow = false) {
    this.most = isNarrow ? STAGING_SIZE : LARGEST_SIZE;
  }

  learn(offered: number, taken: number): void {
    if (taken === this.most || (taken > 0 && taken < offered)) {
      this.most = Math.min(Math.max(2 * taken, STAGING_SIZE), LARGEST_SIZE);
    }
  }
}
