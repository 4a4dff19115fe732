import { giveBackMemory } from "../../runtime/module/module.js";
import { bioModule } from "./module.js";

let registry: FinalizationRegistry<Handle> | undefined;

/** The duty to release something in linear memory, once: when told to, or when `owner` is collected. */
export class Handle {
  #release: (() => void) | undefined;

  /** `release` must not refer to `owner`, or that would never be collected. */
  constructor(owner: object, release: () => void) {
    this.#release = release;
    bioModule.handles++;
    if (typeof FinalizationRegistry !== "function") return;
    registry ??= new FinalizationRegistry(releaseHandle);
    registry.register(owner, this, this);
  }

  get released(): boolean {
    return this.#release === undefined;
  }

  release(): void {
    const release = this.#release;
    if (release === undefined) return;
    this.#release = undefined;
    bioModule.handles--;
    registry?.unregister(this);
    release();
    giveBackMemory(bioModule);
  }
}

// Declared out here so that the registry doesn't keep the first owner's scope alive.
function releaseHandle(handle: Handle): void {
  handle.release();
}
