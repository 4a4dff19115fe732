// OpenSSL passes over a chain's first block if its BEGIN line is not just so, and loads the issuer in its place.
// However the markers are spelt, the block's base64 is still there, so that is what is looked for.
import type { BioError } from "../runtime/error.js";
import { notExact } from "./errors.js";

/** A "#" before the BEGIN line alone comments a block out. Each of these has a single way to match, which keeps the time linear. */
const CLOSED_BLOCK = /^\ufeff?(?:[ \t]*#[^\n-]*)?-----BEGIN [^\n]*\n(?:(?!-----)[^\n]*\n)*-----END [^\n-]*/gm;
const COMMENT = /^[ \t\ufeff]*#.*/gm;
/** `openssl x509 -text` prints a certificate's URLs, which may hold anything. */
const URL_REST = /:\/\/\S*/g;
/** What stands between two narrow rows. */
const LINE_BREAK = /\r?\n[ \t>]*/g;
const LONG_RUN = /[\dA-Za-z+/]{48,}/g;
/** The two SEQUENCEs with which a certificate begins. They show even in narrow rows behind a prefix. */
const HEAD = /MII[\w+/]{2}[DTjz]C[BC]/;

export function passedOver(): BioError {
  const line = "a BEGIN CERTIFICATE line that is missing, indented, mangled or has text in front of it";
  return notExact(`it holds base64 that OpenSSL passes over, as it does after ${line}`, true);
}

/** A hash in hex has letters of one case, and a long name has no figures. */
function isBase64(run: string): boolean {
  return /[a-z]/.test(run) && /[A-Z]/.test(run) && /\d/.test(run) && /[G-Zg-z]/.test(run.slice(-32));
}

/** Refuses text that has what looks like a certificate's base64 outside its closed blocks and comments. */
export function refuseLooseRows(text: string): void {
  const loose = text.replace(CLOSED_BLOCK, ";").replace(COMMENT, ";").replace(URL_REST, ";").replace(LINE_BREAK, "");
  if (HEAD.test(loose) || loose.match(LONG_RUN)?.some(isBase64)) throw passedOver();
}
