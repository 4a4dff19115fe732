import { NewBio } from "../chain/new-bio.js";
import { wasm } from "../wasm-memory/module.js";
import { Bio } from "./bio.js";

/** BIO_s_null: takes everything, and is always at its end. */
export class NullBio extends Bio {
  constructor() {
    super(new NewBio(wasm().null_sink_new()));
  }
}
