import * as library from "openssl-bio";
import chain from "./chain.js";
import { conform } from "./conformance.js";

export const report = () => conform(library, chain);
