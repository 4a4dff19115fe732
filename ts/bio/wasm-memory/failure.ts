// Turns the failure of a call into the BIO module into an exception.
import {
  BIO_R_BROKEN_PIPE,
  BIO_R_UNINITIALIZED,
  BIO_R_UNSUPPORTED_METHOD,
  BIO_R_WRITE_TO_READ_ONLY_BIO,
  CRYPTO_R_SECURE_MALLOC_FAILURE,
  DEEPEST_NESTING,
  ERR_LIB_BIO,
  ERR_LIB_USER,
  ERR_R_MALLOC_FAILURE,
  REASON_BASE64_AFTER_END,
  REASON_BASE64_CHARACTER,
  REASON_BASE64_CUT_OFF,
  REASON_BASE64_DECODING,
  REASON_HOST_THREW,
  REASON_NESTED_TOO_DEEP,
  REASON_NO_SINK,
  REASON_SINK_FULL,
  type Reason,
} from "../../generated/abi.js";
import { BioError, type BioErrorCode } from "../../runtime/error.js";
import { type Failure, outOfMemory, takeFailure } from "../../runtime/memory/failure.js";
import { tooSmall } from "../../runtime/messages.js";
import { giveBackMemory } from "../../runtime/module/module.js";
import { takeHostException } from "./host.js";
import { bioModule } from "./module.js";

/** Only `free()` flushes filters that have no sink. */
export function noSink(): BioError {
  return new BioError("BAD_CHAIN", "A filter with no sink was freed, and its output is lost");
}

function ownError(reason: Reason, detail: number): { thrown: unknown } | BioError {
  switch (reason) {
    case REASON_SINK_FULL:
      return tooSmall(detail);
    case REASON_HOST_THREW:
      return { thrown: takeHostException() };
    case REASON_NESTED_TOO_DEEP:
      return new BioError(
        "UNSUPPORTED",
        `Callback BIOs are nested too deeply: ${DEEPEST_NESTING} levels at most, fewer with long chains`,
      );
    case REASON_NO_SINK:
      return noSink();
    case REASON_BASE64_CHARACTER:
      return new BioError("BAD_BASE64", `The character at offset ${detail} is not base64`);
    case REASON_BASE64_AFTER_END:
      return new BioError("BAD_BASE64", `The base64 goes on after its padding, at offset ${detail}`);
    case REASON_BASE64_CUT_OFF:
      return new BioError("BAD_BASE64", `The base64 is cut off at offset ${detail}, within a group of four`);
    case REASON_BASE64_DECODING:
      return new BioError("IN_USE", "The base64 filter holds unread input: read it or reset() before writing");
  }
}

function describe({ library, reason }: Failure): [BioErrorCode, string] {
  if (library === ERR_LIB_BIO) {
    if (reason === BIO_R_WRITE_TO_READ_ONLY_BIO) return ["READ_ONLY", "This BIO is read-only"];
    if (reason === BIO_R_UNSUPPORTED_METHOD) return ["UNSUPPORTED", "This BIO can't do that (for lines, use readLine)"];
    if (reason === BIO_R_UNINITIALIZED || reason === BIO_R_BROKEN_PIPE)
      return ["BROKEN_PIPE", "This pair is closed: end() or free() was called"];
  } else if (reason === CRYPTO_R_SECURE_MALLOC_FAILURE) {
    return ["OUT_OF_MEMORY", "The secure heap is full: see setSecureHeapSize"];
  }
  return ["OPENSSL_ERROR", `OpenSSL failed in library ${library} for reason ${reason}`];
}

export function throwFor(failure: Failure): never {
  const { library, reason, detail } = failure;
  if (library === ERR_LIB_USER) {
    const error = ownError(reason as Reason, detail);
    throw "thrown" in error ? error.thrown : error;
  }
  if (reason !== ERR_R_MALLOC_FAILURE) throw new BioError(...describe(failure), { openssl: { library, reason } });
  // A constructor that failed halfway leaves nothing whose release would do this.
  giveBackMemory(bioModule);
  throw outOfMemory(failure);
}

/** Wraps every call that can fail: throws its failure, or returns its result. */
export function checked<Result>(result: Result): Result {
  const failure = takeFailure(bioModule);
  return failure === undefined ? result : throwFor(failure);
}
