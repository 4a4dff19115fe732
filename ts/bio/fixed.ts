import type { Pointer } from "../runtime/abi.js";
import { BioError } from "../runtime/error.js";
import { tooSmall } from "../runtime/failure.js";
import { copyInto } from "../runtime/heap.js";
import type { Host } from "../runtime/host.js";
import { runtime } from "../runtime/instance.js";
import { Output } from "../runtime/output.js";
import type { WasmBuffer } from "../runtime/wasm-buffer.js";
import { Bio } from "./bio.js";
import { EOF, RESET } from "./commands.js";
import { originHolding } from "./link.js";

class FixedHost implements Host {
  readonly output: Output;
  length = 0;

  constructor(output: Output) {
    this.output = output;
  }

  read(): never {
    throw new BioError("UNSUPPORTED", "A FixedBio can't be read: look at its buffer");
  }

  write(data: Pointer, size: number): number {
    const { bytes } = this.output;
    if (size > bytes.length - this.length) throw tooSmall(this.length + size);
    copyInto(bytes, this.length, data, size);
    this.length += size;
    return size;
  }

  ctrl(command: number): number {
    if (command === RESET) this.length = 0;
    return Number(command !== EOF);
  }
}

/** A sink over the caller's buffer. A write that doesn't fit throws BUFFER_TOO_SMALL and stores nothing. */
export class FixedBio extends Bio {
  constructor(out: Uint8Array | ArrayBuffer | WasmBuffer) {
    const output = new Output(out);
    super(originHolding(output, runtime().wasm.callback_new(1), { host: new FixedHost(output) }));
  }

  /** How much of the buffer is filled. `reset()` makes it 0. It can still be read after `free()`, which may flush more. */
  get length(): number {
    return (this.link.traits.host as FixedHost).length;
  }
}
