import { Bio } from "./bio.js";
import { wasm } from "./module.js";
import { Origin } from "./origin.js";

/** BIO_s_null: takes everything, and is always at its end. */
export class NullBio extends Bio {
  constructor() {
    super(new Origin(wasm().null_sink_new()));
  }
}
