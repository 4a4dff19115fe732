import * as library from "openssl-bio";
import * as details from "openssl-bio/details";
import { openPkcs12 } from "openssl-bio/pkcs12";
import chain from "./chain.js";
import { conform } from "./conformance.js";

export const report = () => conform({ ...library, ...details, openPkcs12 }, chain);
