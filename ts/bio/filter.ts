import type { Pointer } from "../generated/abi.js";
import { Bio } from "./bio.js";
import { Origin, type Traits } from "./origin.js";
import { seek, tell } from "./seeking.js";
/** A BIO that stands in front of another. */
export abstract class Filter extends Bio {
  /** @internal */
  protected constructor(pointer: Pointer, traits?: Traits) {
    super(new Origin(pointer, { ...traits, filter: true }));
  }

  /** The read position in the first MemoryBio or ReadBufferFilter from here down. */
  tell(): number {
    return tell(this.link);
  }

  /** Moves that position, and drops the input that filters had read ahead. */
  seek(position: number): void {
    seek(this.link, position);
  }
}
