import {
  BIO_C_GET_READ_REQUEST,
  BIO_C_GET_WRITE_BUF_SIZE,
  BIO_C_GET_WRITE_GUARANTEE,
  BIO_C_RESET_READ_REQUEST,
  BIO_C_SHUTDOWN_WR,
  HALVES_FIRST,
  HALVES_SECOND,
  type Pointer,
  SIZE_OF_HALVES,
} from "../generated/abi.js";
import { checkInteger, checkOptions } from "../runtime/arguments.js";
import { readInt } from "../runtime/heap.js";
import { Bio } from "./bio.js";
import { checked } from "./failure.js";
import { Origin, type Traits } from "./link.js";
import { bioModule, wasm } from "./module.js";
import { withStaging } from "./staging.js";

/** One size for both halves, or one each. */
export type PairSize = number | readonly [number, number];

/** 0 leaves the size to OpenSSL. */
export function pairSizes(size: PairSize | undefined, least: number): [number, number] {
  if (size === undefined) return [0, 0];
  const [first, second] = Array.isArray(size) ? size : [size, size];
  return [checkInteger(first, "bufferSize", least), checkInteger(second, "bufferSize", least)];
}

/** Reads the `struct halves` that `make` writes. */
export function makeHalves(make: (out: Pointer) => number): [Pointer, Pointer] {
  return withStaging(SIZE_OF_HALVES, (out) => {
    checked(make(out));
    return [readInt(bioModule, out + HALVES_FIRST), readInt(bioModule, out + HALVES_SECOND)];
  });
}

/**
 * Freeing a half in OpenSSL discards what it wrote. So the first free only shuts both down, which
 * lets the other read to the end and makes its writes fail.
 */
function lingering(halves: Pointer[]): Traits {
  let open = halves.length;
  const release = (): void => {
    open--;
    for (const half of halves) {
      if (open > 0) wasm().bio_ctrl(half, BIO_C_SHUTDOWN_WR, 0, 0);
      else wasm().bio_free(half);
    }
  };
  return { waiting: new Set(), release };
}

/** Half of a BIO pair: what is written to one half is read from the other. */
export class PairBio extends Bio {
  private constructor(origin: Origin) {
    super(origin);
  }

  /** `bufferSize` is how much a half can write before the other must read: 17 KiB by default. */
  static create(options?: { bufferSize?: PairSize | undefined }): [PairBio, PairBio] {
    const sizes = pairSizes(checkOptions(options).bufferSize, 1);
    const [first, second] = makeHalves((out) => wasm().pair_new(...sizes, out));
    const traits = lingering([first, second]);
    return [new PairBio(new Origin(first, traits)), new PairBio(new Origin(second, traits))];
  }

  get bufferSize(): number {
    return this.link.ctrl(BIO_C_GET_WRITE_BUF_SIZE);
  }

  /** How many bytes a write would take now. */
  get writeGuarantee(): number {
    return this.link.ctrl(BIO_C_GET_WRITE_GUARANTEE);
  }

  /** How many bytes the other half's last failed read asked for. */
  get readRequest(): number {
    return this.link.ctrl(BIO_C_GET_READ_REQUEST);
  }

  resetReadRequest(): void {
    this.link.ctrl(BIO_C_RESET_READ_REQUEST);
  }

  /** BIO_shutdown_wr: once the other half has read what is there, it is at its end. */
  end(): void {
    this.link.change(BIO_C_SHUTDOWN_WR);
  }

  /** @internal */
  protected override writeBytes(bytes: Uint8Array): number {
    // Staging all of a large array on every retry would be quadratic. One byte too many sets the retry flag.
    return super.writeBytes(bytes.subarray(0, this.bufferSize + 1));
  }
}
