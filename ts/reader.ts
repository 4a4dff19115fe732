// The one reader, which "openssl-bio/x509" and the search share. It is a file of the package, but no entry point.
export { withCopy } from "./runtime/memory/block.js";
export { allocate } from "./runtime/memory/pool.js";
export { encodeUtf8 } from "./runtime/text.js";
export {
  BAD_CHARACTER,
  CORRUPT_BLOCK,
  CUT_OFF,
  causeOf,
  damaged,
  HEADLESS,
  PLUS_LOST,
  pathHint,
} from "./x509/errors.js";
export { optionIn, toCertificate, toCrl, wantsDer } from "./x509/fields.js";
export { checkInput } from "./x509/input.js";
export { certificatesModule } from "./x509/module.js";
export { parseCertificate } from "./x509/parse.js";
export { isVital, mayBeginObject, read, readAt } from "./x509/reader.js";
