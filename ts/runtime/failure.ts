// Turns the failure that wasm/errors.c recorded into an exception.
import { BioError, type BioErrorCode } from "./error.js";
import { takeHostException } from "./host.js";
import { runtime } from "./instance.js";

const LIBRARY_SHIFT = 23;
const LIBRARY_BIO = 32;
const LIBRARY_USER = 128;
const MALLOC_FAILURE = 0xc0100;
const SECURE_MALLOC_FAILURE = 111;

export function tooSmall(required: number, what = "The buffer is too small"): BioError {
  return new BioError("BUFFER_TOO_SMALL", `${what}: ${required} bytes are needed`, { required });
}

/** In the order of `enum reason`. */
function ownError(reason: number, detail: number): unknown {
  switch (reason) {
    case 1:
      return tooSmall(detail);
    case 2:
      return takeHostException();
    case 3:
      return new BioError("UNSUPPORTED", "Callback BIOs are nested too deeply");
    case 4:
      return new BioError("BAD_BASE64", `The character at offset ${detail} is not base64`);
    case 5:
      return new BioError("BAD_BASE64", `The base64 goes on after its padding, at offset ${detail}`);
    case 6:
      return new BioError("BAD_BASE64", `The base64 is cut off at offset ${detail}, within a group of four`);
    default:
      return new BioError("IN_USE", "The base64 filter holds unread input: read it or reset() before writing");
  }
}

function describe(library: number, reason: number): [BioErrorCode, string] {
  if (reason === MALLOC_FAILURE) return ["OUT_OF_MEMORY", "Out of wasm memory"];
  if (library === LIBRARY_BIO) {
    if (reason === 126) return ["READ_ONLY", "This BIO is read-only"];
    if (reason === 121) return ["UNSUPPORTED", "This BIO can't do that (for gets, put a BufferFilter in front)"];
    if (reason === 120 || reason === 124) return ["BROKEN_PIPE", "This pair is closed: end() or free() was called"];
  } else if (reason === SECURE_MALLOC_FAILURE) {
    return ["OUT_OF_MEMORY", "The secure heap is full: see setSecureHeapSize"];
  }
  return ["OPENSSL_ERROR", `OpenSSL failed in library ${library} for reason ${reason}`];
}

/** Clears the recorded failure and returns its code, or 0. */
function takeCode(): number {
  const { HEAP32, failure } = runtime();
  const code = HEAP32[failure >> 2] as number;
  HEAP32[failure >> 2] = 0;
  return code;
}

function throwFor(code: number): never {
  const { HEAP32, failure } = runtime();
  const library = code >>> LIBRARY_SHIFT;
  const reason = code & ((1 << LIBRARY_SHIFT) - 1);
  if (library === LIBRARY_USER) throw ownError(reason, HEAP32[(failure >> 2) + 1] as number);
  throw new BioError(...describe(library, reason), { openssl: { library, reason } });
}

/** Wraps every call that can fail: throws its failure, or returns its result. */
export function checked<Result>(result: Result): Result {
  const code = takeCode();
  return code === 0 ? result : throwFor(code);
}

/** For parsers, whose callers explain bad input better than OpenSSL's reason does. */
export function throwIfOutOfMemory(): void {
  const code = takeCode();
  if ((code & ((1 << LIBRARY_SHIFT) - 1)) === MALLOC_FAILURE) throwFor(code);
}
