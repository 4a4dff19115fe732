import {
  BIO_C_GET_READ_REQUEST,
  BIO_C_GET_WRITE_BUF_SIZE,
  BIO_C_GET_WRITE_GUARANTEE,
  BIO_C_RESET_READ_REQUEST,
  BIO_C_SHUTDOWN_WR,
  type Pointer,
} from "../../generated/abi.js";
import { checkOptions } from "../../runtime/arguments.js";
import type { NewBio } from "../chain/new-bio.js";
import { wasm } from "../wasm-memory/module.js";
import { Bio } from "./bio.js";
import { makeHalves, type PairSize, pairSizes } from "./pair-halves.js";

function shutDown(half: Pointer): void {
  wasm().bio_ctrl(half, BIO_C_SHUTDOWN_WR, 0, 0);
}

/** Half of a BIO pair: what is written to one half is read from the other. */
export class PairBio extends Bio {
  private constructor(made: NewBio) {
    super(made);
  }

  /** `bufferSize` is how much a half can write before the other must read: 17 KiB by default. */
  static create(options?: { bufferSize?: PairSize | undefined }): [PairBio, PairBio] {
    const sizes = pairSizes(checkOptions(options).bufferSize, 1);
    const [first, second] = makeHalves((out) => wasm().pair_new(...sizes, out), shutDown, {});
    return [new PairBio(first), new PairBio(second)];
  }

  /** How many bytes this half can write before the other half must read. */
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

  /** Sets `readRequest` back to 0. */
  resetReadRequest(): void {
    this.link.ctrl(BIO_C_RESET_READ_REQUEST);
  }

  /** BIO_shutdown_wr: once the other half has read what is there, it is at its end. */
  end(): void {
    this.link.change(BIO_C_SHUTDOWN_WR);
  }
}
