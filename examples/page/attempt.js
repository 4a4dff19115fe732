import { BioError } from "./openssl-bio/certificates.js";

/** Returns the result, or the BioError. */
export function attempt(action) {
  try {
    return action();
  } catch (error) {
    if (error instanceof BioError) return error;
    throw error;
  }
}
