import {
  BIO_C_FILE_SEEK,
  BIO_C_FILE_TELL,
  BIO_C_GET_BUFF_NUM_LINES,
  BIO_C_SET_BUFF_SIZE,
  BIO_CTRL_PEEK,
  type Pointer,
} from "../generated/abi.js";
import { checkFlag, checkInteger, checkOptions, LARGEST_SIZE, wrongType } from "../runtime/arguments.js";
import { BioError } from "../runtime/error.js";
import { copyOut } from "../runtime/heap.js";
import { Bio } from "./bio.js";
import { checked } from "./failure.js";
import { toInput } from "./input.js";
import { Origin } from "./link.js";
import { bioModule, wasm } from "./module.js";
import { checkNothingHeldBelow, join } from "./reading.js";
import { withCopy, withStaging } from "./staging.js";

const DEFAULT_BUFFER_SIZE = 4096;
const DEFAULT_LINE_SIZE = 10_240;
const LARGEST_INDENT = 1024;

function filter(pointer: Pointer): Origin {
  return new Origin(pointer, { filter: true });
}

/** OpenSSL ignores a size below its default, so one is refused. */
function checkBufferSize(options: { bufferSize?: number | undefined } | undefined, least: number): number {
  const { bufferSize = least } = checkOptions(options);
  return checkInteger(bufferSize, "bufferSize", least);
}

function sized(pointer: Pointer, size: number): Origin {
  const origin = filter(pointer);
  if (wasm().bio_ctrl(pointer, BIO_C_SET_BUFF_SIZE, size, 0) <= 0) wasm().bio_free(pointer);
  return checked(origin);
}

/** BIO_f_base64: encodes what is written, and decodes what is read. Flush it to write the last group. */
export class Base64Filter extends Bio {
  /** `newlines` (the default) breaks the output into lines of 64. Input may have lines of any length either way. */
  constructor(options?: { newlines?: boolean | undefined }) {
    const newlines = checkFlag(checkOptions(options).newlines, "newlines", true);
    super(filter(wasm().base64_filter_new(Number(newlines))));
  }
}

/** BIO_f_buffer: gathers small reads and writes into large ones, and gives any BIO `gets`. */
export class BufferFilter extends Bio {
  readonly #size: number;

  /** `bufferSize` is 4096 by default, and at least that. */
  constructor(options?: { bufferSize?: number | undefined }) {
    const size = checkBufferSize(options, DEFAULT_BUFFER_SIZE);
    super(sized(wasm().buffer_filter_new(), size));
    this.#size = size;
  }

  /** How many newlines the input buffer holds. */
  get bufferedLines(): number {
    return this.link.ctrl(BIO_C_GET_BUFF_NUM_LINES) + this.link.held.filter((byte) => byte === 10).length;
  }

  /** A copy of the buffered input, which stays unread. An empty buffer is filled first. */
  peek(max: number = LARGEST_SIZE): Uint8Array {
    const { link } = this;
    const size = Math.min(checkInteger(max, "max"), this.#size);
    return link.run(() => {
      checkNothingHeldBelow(link);
      const buffered = withStaging(size, (out) => copyOut(bioModule, out, link.ctrl(BIO_CTRL_PEEK, size, out)));
      return join([link.held, buffered]).slice(0, max);
    });
  }
}

/** BIO_f_linebuffer: holds output back until its line is complete. */
export class LineBufferFilter extends Bio {
  /** `bufferSize` is 10,240 by default, and at least that. */
  constructor(options?: { bufferSize?: number | undefined }) {
    const size = checkBufferSize(options, DEFAULT_LINE_SIZE);
    super(sized(wasm().line_filter_new(), size));
  }
}

/** BIO_f_readbuffer: keeps all that it has read, so that any source can be rewound. Read-only. */
export class ReadBufferFilter extends Bio {
  constructor() {
    super(new Origin(wasm().read_filter_new(), { filter: true, seekable: true }));
  }

  tell(): number {
    return this.link.ctrl(BIO_C_FILE_TELL);
  }

  /** Moves within what has been read so far. */
  seek(position: number): void {
    if (this.link.change(BIO_C_FILE_SEEK, checkInteger(position, "position")) <= 0) {
      throw new BioError("INVALID_ARGUMENT", `Position ${position} is beyond what has been read`);
    }
  }
}

/** BIO_f_prefix: starts each written line with `prefix`, then `indent` spaces (1024 at most). */
export class PrefixFilter extends Bio {
  constructor(options?: { prefix?: string | undefined; indent?: number | undefined }) {
    const { prefix = "", indent = 0 } = checkOptions(options);
    if (typeof prefix !== "string") throw wrongType("prefix", "a string", prefix);
    if (prefix.includes("\0")) throw new BioError("INVALID_ARGUMENT", "prefix can't hold a NUL");
    checkInteger(indent, "indent", 0, LARGEST_INDENT);
    super(
      filter(withCopy(toInput(`${prefix}\0`, "prefix"), (text) => checked(wasm().prefix_filter_new(text, indent)))),
    );
  }
}

/** BIO_f_null: passes everything through. */
export class NullFilter extends Bio {
  constructor() {
    super(filter(wasm().null_filter_new()));
  }
}
