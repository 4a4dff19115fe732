/** What went wrong. The manual's page on errors says when each is thrown. */
export type BioErrorCode =
  | "BAD_BASE64"
  | "BAD_CERTIFICATE"
  | "BAD_CHAIN"
  | "BAD_KEY"
  | "BAD_PASSWORD"
  | "BAD_PEM"
  | "BAD_TEXT"
  | "BAD_TIME"
  | "BROKEN_PIPE"
  | "BUFFER_TOO_SMALL"
  | "DETACHED"
  | "FREED"
  | "INIT_FAILED"
  | "INPUT_TOO_LARGE"
  | "INVALID_ARGUMENT"
  | "IN_USE"
  | "NO_CERTIFICATE"
  | "OPENSSL_ERROR"
  | "OUT_OF_MEMORY"
  | "READ_ONLY"
  | "UNSUPPORTED"
  | "UNTRUSTED"
  | "WOULD_BLOCK";

type Details = Partial<Pick<BioError, "required" | "written" | "position" | "reason" | "openssl">> & {
  cause?: unknown;
};

/** Every failure other than an argument of the wrong type, which is a TypeError. */
export class BioError extends Error {
  /** What went wrong. Test this, and not the message: a code never changes between releases. */
  readonly code: BioErrorCode;
  /** BUFFER_TOO_SMALL: the size in bytes that would have been enough. From `openPkcs12`: the rounds that it needs. */
  declare required?: number;
  /** From a write: how many of the bytes were taken before it failed. */
  declare written?: number;
  /** BAD_CERTIFICATE: which object of the bundle, counting from 1. From `scan`, an archive has one if certificates or CRLs were read beside it. */
  declare position?: number;
  /**
   * BAD_CERTIFICATE, NO_CERTIFICATE, BAD_KEY and BAD_PASSWORD: what the input is. "locked" needs a password,
   * and "something else" is known not to be what was wanted, as a key is no certificate.
   * UNTRUSTED: the rule that the chain breaks, from "no path" on.
   */
  declare reason?:
    | "damaged"
    | "placeholder"
    | "locked"
    | "archive"
    | "encrypted mail"
    | "too deep"
    | "something else"
    | "unknown"
    | "no path"
    | "expired"
    | "not yet valid"
    | "not a CA"
    | "path too long"
    | "name constraint"
    | "purpose"
    | "weak"
    | "unknown extension";
  /** Present when OpenSSL raised the error: its ERR_GET_LIB and ERR_GET_REASON. */
  declare openssl?: { library: number; reason: number };

  /** @internal */
  constructor(code: BioErrorCode, message: string, details?: Details) {
    super(message);
    this.name = "BioError";
    this.code = code;
    Object.assign(this, details);
  }

  /** For `JSON.stringify`, which leaves out the message of any other error. */
  toJSON(): object {
    return { ...this, message: this.message };
  }

  /** @internal A process can hold two copies of the package, one imported and one required. */
  static override [Symbol.hasInstance](value: unknown): value is BioError {
    const { name, code } = (value ?? {}) as Partial<BioError>;
    return name === "BioError" && typeof code === "string";
  }
}
