import { runtime } from "../runtime/instance.js";
import { Bio } from "./bio.js";
import { Origin } from "./link.js";

/** BIO_s_null: takes everything, and is always at its end. */
export class NullBio extends Bio {
  constructor() {
    super(new Origin(runtime().wasm.null_sink_new()));
  }
}
