import { BIO_C_GET_BUFF_NUM_LINES, BIO_C_SET_BUFF_SIZE, BIO_CTRL_PEEK, type Pointer } from "../../generated/abi.js";
import { checkFlag, checkInteger, checkOptions, LARGEST_SIZE, wrongType } from "../../runtime/arguments.js";
import type { Bytes } from "../../runtime/bytes.js";
import { BioError } from "../../runtime/error.js";
import { copyOut } from "../../runtime/memory/heap.js";
import type { Host } from "../chain/chain.js";
import type { Link } from "../chain/link.js";
import { NewBio } from "../chain/new-bio.js";
import { seek, tell } from "../chain/position.js";
import type { Traits } from "../chain/traits.js";
import { toInput } from "../wasm-memory/caller-bytes.js";
import { checked } from "../wasm-memory/failure.js";
import { bioModule, wasm } from "../wasm-memory/module.js";
import { withCopy, withStaging } from "../wasm-memory/staging.js";
import { Bio } from "./bio.js";

const DEFAULT_BUFFER_SIZE = 4096;
const DEFAULT_LINE_SIZE = 10_240;
const LARGEST_INDENT = 1024;

/** OpenSSL ignores a size below its default, so one is refused. */
function checkBufferSize(options: { bufferSize?: number | undefined } | undefined, least: number): number {
  const { bufferSize = least } = checkOptions(options);
  return checkInteger(bufferSize, "bufferSize", least);
}

function sized(pointer: Pointer, size: number): Pointer {
  if (wasm().bio_ctrl(checked(pointer), BIO_C_SET_BUFF_SIZE, size, 0) <= 0) wasm().bio_free(pointer);
  return pointer;
}

/** Gives `use` the prefix as a C string, once both settings are found good. */
function withPrefix<Result>(prefix: string, indent: number, use: (text: Pointer) => Result): Result {
  if (typeof prefix !== "string") throw wrongType("prefix", "a string", prefix);
  if (prefix.includes("\0")) throw new BioError("INVALID_ARGUMENT", "prefix can't hold a NUL");
  checkInteger(indent, "indent", 0, LARGEST_INDENT);
  return withCopy(toInput(`${prefix}\0`, "prefix"), (text) => checked(use(text)));
}

/** A BIO that stands in front of another. */
export abstract class Filter extends Bio {
  /** @internal */
  protected constructor(pointer: Pointer, traits?: Partial<Traits>, host?: Host<Link>) {
    super(new NewBio(pointer, traits, host, true));
  }

  /** The read position in the first MemoryBio or ReadBufferFilter from here down. */
  tell(): number {
    return tell(this.link);
  }

  /** Moves that position, and drops the input that filters had read ahead. */
  seek(position: number): void {
    seek(this.link, position);
  }
}

/** BIO_f_base64: encodes what is written, and decodes what is read. Flush it to write the last group. */
export class Base64Filter extends Filter {
  /** `newlines` (the default) breaks the output into lines of 64. Input may have lines of any length either way. */
  constructor(options?: { newlines?: boolean | undefined }) {
    const newlines = checkFlag(checkOptions(options).newlines, "newlines", true);
    super(wasm().base64_filter_new(Number(newlines)), { transforms: true, dropInput: wasm().base64_drop_input });
  }
}

/** BIO_f_buffer: gathers small reads and writes into large ones, and gives any BIO `gets`. */
export class BufferFilter extends Filter {
  readonly #size: number;

  /** `bufferSize` is 4096 by default, and at least that. */
  constructor(options?: { bufferSize?: number | undefined }) {
    const size = checkBufferSize(options, DEFAULT_BUFFER_SIZE);
    super(sized(wasm().buffer_filter_new(), size), { hasLines: true, dropInput: wasm().buffer_drop_input });
    this.#size = size;
  }

  /** How many newlines the input buffer holds. */
  get bufferedLines(): number {
    return this.link.ctrl(BIO_C_GET_BUFF_NUM_LINES) + this.link.unread.keptNewlines;
  }

  /** A copy of the buffered input, which stays unread. An empty buffer is filled first. */
  peek(max: number = LARGEST_SIZE): Bytes {
    const { link } = this;
    const size = Math.min(checkInteger(max, "max"), this.#size);
    const look = (out: Pointer): Bytes => copyOut(bioModule, out, link.ctrl(BIO_CTRL_PEEK, size, out));
    const buffered = (): Bytes => link.unread.withStandIns(() => withStaging(size, look));
    return link.runReading(() => link.unread.peek(max, buffered()));
  }
}

/** BIO_f_linebuffer: holds output back until its line is complete. */
export class LineBufferFilter extends Filter {
  /** `bufferSize` is 10,240 by default, and at least that. */
  constructor(options?: { bufferSize?: number | undefined }) {
    const size = checkBufferSize(options, DEFAULT_LINE_SIZE);
    super(sized(wasm().line_filter_new(), size));
  }
}

/** BIO_f_readbuffer: keeps all that it has read, so that any source can be rewound. Read-only. */
export class ReadBufferFilter extends Filter {
  constructor() {
    super(wasm().read_filter_new(), { seeking: "cache", hasLines: true });
  }
}

/** BIO_f_prefix: starts each written line with `prefix`, then `indent` spaces (1024 at most). */
export class PrefixFilter extends Filter {
  #settings: { prefix: string; indent: number };

  constructor(options?: { prefix?: string | undefined; indent?: number | undefined }) {
    const { prefix = "", indent = 0 } = checkOptions(options);
    super(withPrefix(prefix, indent, (text) => wasm().prefix_filter_new(text, indent)));
    this.#settings = { prefix, indent };
  }

  /** The text that starts each line. A new one starts with the next line. */
  get prefix(): string {
    this.link.checkLive();
    return this.#settings.prefix;
  }

  set prefix(prefix: string) {
    this.#change(prefix, this.indent);
  }

  /** The number of spaces after the prefix. A new one starts with the next line. */
  get indent(): number {
    this.link.checkLive();
    return this.#settings.indent;
  }

  set indent(indent: number) {
    this.#change(this.prefix, indent);
  }

  #change(prefix: string, indent: number): void {
    this.link.checkIdle();
    withPrefix(prefix, indent, (text) => wasm().prefix_filter_set(this.link.pointer, text, indent));
    this.#settings = { prefix, indent };
  }
}

/** BIO_f_null: passes everything through. */
export class NullFilter extends Filter {
  constructor() {
    super(wasm().null_filter_new());
  }
}
