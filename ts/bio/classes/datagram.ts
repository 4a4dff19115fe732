import {
  BIO_C_GET_WRITE_BUF_SIZE,
  BIO_C_GET_WRITE_GUARANTEE,
  BIO_CTRL_DGRAM_GET_MTU,
  BIO_CTRL_DGRAM_SET_MTU,
  BIO_CTRL_DGRAM_SET_NO_TRUNC,
  BIO_CTRL_PENDING,
  type Pointer,
  SIZE_OF_ADDRESS,
} from "../../generated/abi.js";
import { checkFlag, checkInteger, checkOptions, LARGEST_SIZE, wrongType } from "../../runtime/arguments.js";
import type { Bytes } from "../../runtime/bytes.js";
import { BioError } from "../../runtime/error.js";
import { copyOut } from "../../runtime/memory/heap.js";
import { join } from "../chain/byte-queue.js";
import { NewBio } from "../chain/new-bio.js";
import { checkNotData, noteWritten, toInput } from "../wasm-memory/caller-bytes.js";
import { checked } from "../wasm-memory/failure.js";
import { bioModule, wasm } from "../wasm-memory/module.js";
import { withCopy, withStaging } from "../wasm-memory/staging.js";
import { type DatagramAddress, packAddress, unpackAddress } from "./address.js";
import { Bio } from "./bio.js";
import { makeHalves, type PairSize, pairSizes } from "./pair-halves.js";

/** A datagram with its addresses, as its sender or its receiver sees them: one's `local` is the other's `peer`. */
export interface Datagram<Data = Uint8Array> {
  /** The bytes, of which there must be at least one. */
  data: Data;
  /** The address of this side. */
  local?: DatagramAddress | undefined;
  /** The address of the other side. */
  peer?: DatagramAddress | undefined;
}

/** The options of `new DatagramBio` and `DatagramBio.pair`. */
export interface DatagramOptions<Size = number> {
  /** Fixes the buffer's size: 1024 at least, of which each datagram takes 228 besides its data. */
  bufferSize?: Size | undefined;
  /** By default a short read throws BUFFER_TOO_SMALL and leaves the datagram. With false it drops the rest, as OpenSSL does. */
  noTruncate?: boolean | undefined;
}

const SMALLEST_BUFFER = 1024;

function hangUp(half: Pointer): void {
  wasm().datagram_hang_up(half);
}

function prepare({ data, local, peer }: Datagram<Uint8Array | ArrayBufferLike | string>): {
  bytes: Uint8Array;
  addresses: Uint8Array;
} {
  const bytes = toInput(data);
  if (bytes.length === 0) throw new BioError("INVALID_ARGUMENT", "A datagram can't be empty");
  return { bytes, addresses: join([packAddress(local), packAddress(peer)]) };
}

/** BIO_s_dgram_mem: a queue that keeps each write apart. It grows unless given a `bufferSize`. */
export class DatagramBio extends Bio {
  constructor(options?: DatagramOptions);
  /** @internal */
  constructor(options: DatagramOptions, made: NewBio);
  constructor(options?: DatagramOptions, made?: NewBio) {
    const { bufferSize, noTruncate } = checkNotData(options, "write them to it");
    const keepWhole = checkFlag(noTruncate, "noTruncate", true);
    const size = bufferSize === undefined ? 0 : checkInteger(bufferSize, "bufferSize", SMALLEST_BUFFER);
    super(made ?? new NewBio(wasm().datagram_new(size), { datagram: true, queue: true }));
    this.link.ctrl(BIO_CTRL_DGRAM_SET_NO_TRUNC, Number(keepWhole));
  }

  /** BIO_new_bio_dgram_pair: what one half writes, the other reads. Their buffers do not grow. */
  static pair(options?: DatagramOptions<PairSize>): [DatagramBio, DatagramBio] {
    const { bufferSize, noTruncate } = checkOptions(options);
    const halfOptions = { noTruncate: checkFlag(noTruncate, "noTruncate", true) };
    const sizes = pairSizes(bufferSize, SMALLEST_BUFFER);
    const [first, second] = makeHalves((out) => wasm().datagram_pair_new(...sizes, out), hangUp, { datagram: true });
    return [new DatagramBio(halfOptions, first), new DatagramBio(halfOptions, second)];
  }

  /** Advice for writers: as in OpenSSL, a longer datagram is still carried. */
  get mtu(): number {
    return this.link.ctrl(BIO_CTRL_DGRAM_GET_MTU);
  }

  set mtu(size: number) {
    this.link.ctrl(BIO_CTRL_DGRAM_SET_MTU, checkInteger(size, "mtu"));
  }

  /** The size of the buffer that this BIO writes to, in bytes. */
  get bufferSize(): number {
    return this.link.ctrl(BIO_C_GET_WRITE_BUF_SIZE);
  }

  /** The longest datagram that would fit now, or 0 if that is less than the MTU. */
  get writeGuarantee(): number {
    return this.link.ctrl(BIO_C_GET_WRITE_GUARANTEE);
  }

  /** BIO_sendmmsg. Returns how many were sent: fewer than given only when `shouldRetry`. */
  send(datagrams: readonly Datagram<Uint8Array | ArrayBufferLike | string>[]): number {
    if (!Array.isArray(datagrams)) throw wrongType("datagrams", "an array", datagrams);
    const prepared = datagrams.map(prepare);
    const { link } = this;
    return link.run(() => {
      let sent = 0;
      try {
        for (const { bytes, addresses } of prepared) {
          const sendFrom = (packed: Pointer): number =>
            withCopy(bytes, (data, size) => checked(wasm().datagram_send(link.pointer, data, size, packed)));
          if (withCopy(addresses, sendFrom) < 0) break;
          sent++;
        }
      } catch (error) {
        noteWritten(error, sent);
        throw error;
      } finally {
        // OpenSSL's byte counters, by which progress is seen, leave these out.
        if (sent > 0) link.chain.wake();
      }
      return sent;
    });
  }

  /** BIO_recvmmsg. Returns up to `max` whole datagrams, or none if none are waiting. */
  receive(max: number = LARGEST_SIZE): Datagram<Bytes>[] {
    checkInteger(max, "max");
    const received: Datagram<Bytes>[] = [];
    this.link.run(() => {
      try {
        while (received.length < max && this.#receiveOne(received));
      } catch (error) {
        // Those already taken must reach the caller; the next call meets the error again.
        if (received.length === 0) throw error;
      }
    });
    if (received.length > 0) this.link.chain.wake();
    return received;
  }

  #receiveOne(received: Datagram<Bytes>[]): boolean {
    const { link } = this;
    const size = link.ctrl(BIO_CTRL_PENDING);
    return withStaging(2 * SIZE_OF_ADDRESS + size, (addresses) => {
      const out = addresses + 2 * SIZE_OF_ADDRESS;
      if (checked(wasm().datagram_receive(link.pointer, out, size, addresses)) < 0) return false;
      const local = unpackAddress(copyOut(bioModule, addresses, SIZE_OF_ADDRESS));
      const peer = unpackAddress(copyOut(bioModule, addresses + SIZE_OF_ADDRESS, SIZE_OF_ADDRESS));
      received.push({ data: copyOut(bioModule, out, size), ...(local && { local }), ...(peer && { peer }) });
      return true;
    });
  }
}
