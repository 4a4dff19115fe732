import {
  type Pointer,
  REQUEST_EOF,
  REQUEST_READ,
  REQUEST_RESET,
  REQUEST_WRITE,
  type Request,
  ROLE_FIXED_BUFFER,
} from "../../generated/abi.js";
import { BioError } from "../../runtime/error.js";
import { copyInto } from "../../runtime/memory/heap.js";
import { tooSmall } from "../../runtime/messages.js";
import type { Host } from "../chain/chain.js";
import { newBioHolding } from "../chain/new-bio.js";
import { CallerBuffer } from "../wasm-memory/caller-bytes.js";
import { bioModule, wasm } from "../wasm-memory/module.js";
import type { WasmBuffer } from "../wasm-memory/wasm-buffer.js";
import { Bio } from "./bio.js";

class FixedHost implements Host<unknown> {
  readonly output: CallerBuffer;
  length = 0;

  constructor(output: CallerBuffer) {
    this.output = output;
  }

  write(data: Pointer, size: number): number {
    const { bytes } = this.output;
    if (size > bytes.length - this.length) throw tooSmall(this.length + size);
    copyInto(bioModule, bytes, this.length, data, size);
    this.length += size;
    return size;
  }

  answer(request: Request, data: Pointer, size: number): number {
    if (request === REQUEST_WRITE) return this.write(data, size);
    if (request === REQUEST_READ) throw new BioError("UNSUPPORTED", "A FixedBio can't be read: look at its buffer");
    if (request === REQUEST_RESET) this.length = 0;
    return Number(request !== REQUEST_EOF);
  }
}

/** A sink over the caller's buffer. A write that doesn't fit throws BUFFER_TOO_SMALL and stores nothing. */
export class FixedBio extends Bio {
  constructor(out: Uint8Array | ArrayBufferLike | WasmBuffer) {
    const output = new CallerBuffer(out);
    super(newBioHolding(output, wasm().callback_new(ROLE_FIXED_BUFFER), {}, new FixedHost(output)));
  }

  /** How much of the buffer is filled. `reset()` makes it 0. It can still be read after `free()`, which may flush more. */
  get length(): number {
    return (this.link.host as FixedHost).length;
  }
}
