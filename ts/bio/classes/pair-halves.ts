// What byte pairs and datagram pairs share.
import { HALVES_FIRST, HALVES_SECOND, type Pointer, SIZE_OF_HALVES } from "../../generated/abi.js";
import { checkInteger } from "../../runtime/arguments.js";
import { BioError } from "../../runtime/error.js";
import { readInt } from "../../runtime/memory/heap.js";
import { NewBio } from "../chain/new-bio.js";
import { StreamSignals } from "../chain/stream-signals.js";
import type { Traits } from "../chain/traits.js";
import { checked } from "../wasm-memory/failure.js";
import { bioModule, wasm } from "../wasm-memory/module.js";
import { withStaging } from "../wasm-memory/staging.js";

/** One size for both halves, or one each. */
export type PairSize = number | readonly [number, number];

/** 0 leaves the size to OpenSSL. */
export function pairSizes(size: PairSize | undefined, least: number): [number, number] {
  if (size === undefined) return [0, 0];
  const [first, second] = Array.isArray(size) ? size : [size, size];
  return [checkInteger(first, "bufferSize", least), checkInteger(second, "bufferSize", least)];
}

/**
 * Takes over the `struct halves` that `make` writes. Freeing a half in OpenSSL discards what it wrote. So the
 * first free only calls `hangUp` on both, which lets the other read to the end and makes its writes fail.
 */
export function makeHalves(
  make: (out: Pointer) => number,
  hangUp: (half: Pointer) => void,
  traits: Partial<Traits>,
): [NewBio, NewBio] {
  const [first, second] = withStaging(SIZE_OF_HALVES, (out) => {
    checked(make(out));
    return [readInt(bioModule, out + HALVES_FIRST), readInt(bioModule, out + HALVES_SECOND)] as const;
  });
  let open = 2;
  const halfOf = (pointer: Pointer, incoming: StreamSignals, outgoing: StreamSignals): NewBio => {
    const release = (): void => {
      open--;
      for (const half of [first, second]) (open > 0 ? hangUp : wasm().bio_free)(half);
      if (outgoing.openWriters > 0) {
        outgoing.aborted = {
          reason: new BioError("BROKEN_PIPE", "The other half was collected before its stream was closed"),
        };
      }
      incoming.wake();
      outgoing.wake();
    };
    return new NewBio(pointer, { ...traits, isHalf: true, signals: { incoming, outgoing }, release });
  };
  const [there, back] = [new StreamSignals(), new StreamSignals()];
  return [halfOf(first, back, there), halfOf(second, there, back)];
}
