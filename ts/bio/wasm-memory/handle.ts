import { giveBackMemory } from "../../runtime/module/module.js";
import { bioModule } from "./module.js";

type Releasable = { release(): void };

let registry: FinalizationRegistry<Releasable> | undefined;

/** The duty to release something in linear memory, once: when told to, or when `owner` is collected. */
export class Handle<Resource> {
  readonly #resource: Resource;
  #release: ((resource: Resource) => void) | undefined;

  /** Neither `resource` nor `release` may refer to `owner`, or that would never be collected. */
  constructor(owner: object, resource: Resource, release: (resource: Resource) => void) {
    this.#resource = resource;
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
    release(this.#resource);
    giveBackMemory(bioModule);
  }
}

// Declared out here so that the registry doesn't keep the first owner's scope alive.
function releaseHandle(handle: Releasable): void {
  handle.release();
}
