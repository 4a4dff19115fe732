// What time-extras.cjs holds: the parts of "openssl-bio/time" that are long, and not needed to print or compare.
export { init } from "../runtime/init.js";
export { badTime } from "../time/bad-time.js";
export { readPrintedForm } from "../time/printed-forms.js";
