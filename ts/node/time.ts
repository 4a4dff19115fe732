// "openssl-bio/time" in Node. The certificates' file holds the same code, and the first to be loaded serves both.
import { Asn1Time, BioError, formatTime, init, memoryUsage, printTime } from "../time.js";
import { firstOf } from "./registry.js";

const shared = firstOf("time", { Asn1Time, BioError, formatTime, init, memoryUsage, printTime });

// Named apart, or the bundler would number the names that stack traces show.
const SharedAsn1Time = shared.Asn1Time;
const SharedBioError = shared.BioError;
const sharedFormatTime = shared.formatTime;
const sharedInit = shared.init;
const sharedMemoryUsage = shared.memoryUsage;
const sharedPrintTime = shared.printTime;

export { OPENSSL_VERSION } from "../generated/release.js";
export {
  SharedAsn1Time as Asn1Time,
  SharedBioError as BioError,
  sharedFormatTime as formatTime,
  sharedInit as init,
  sharedMemoryUsage as memoryUsage,
  sharedPrintTime as printTime,
};
