import type { Pointer } from "../../generated/abi.js";
import { checked } from "../wasm-memory/failure.js";
import { wasm } from "../wasm-memory/module.js";
import type { Host } from "./chain.js";
import type { Link } from "./link.js";
import { type Traits, traitsOf } from "./traits.js";

/** A C BIO that has just been made. */
export class NewBio {
  readonly pointer: Pointer;
  readonly traits: Traits;
  readonly host: Host<Link> | undefined;

  constructor(pointer: Pointer, traits: Partial<Traits> = {}, host?: Host<Link>, isFilter = false) {
    this.pointer = checked(pointer);
    this.traits = traitsOf(traits, isFilter);
    this.host = host;
  }
}

/** Makes a BIO that keeps `held` in use for as long as it lives. If that fails, `held` is released at once. */
export function newBioHolding(
  held: { release(): void },
  pointer: Pointer,
  traits: Partial<Traits>,
  host?: Host<Link>,
): NewBio {
  const release = (bio: Pointer): void => {
    wasm().bio_free(bio);
    held.release();
  };
  try {
    const made = new NewBio(pointer, traits, host);
    made.traits.release = release;
    return made;
  } catch (error) {
    held.release();
    throw error;
  }
}
