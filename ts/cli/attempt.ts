import { BioError } from "../certificates.js";

/** Returns the action's result, or the BioError that it throws. */
export function attempt<Result>(action: () => Result): Result | BioError {
  try {
    return action();
  } catch (error) {
    if (error instanceof BioError) return error;
    throw error;
  }
}
