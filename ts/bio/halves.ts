// What byte pairs and datagram pairs share.
import { HALVES_FIRST, HALVES_SECOND, type Pointer, SIZE_OF_HALVES } from "../generated/abi.js";
import { checkInteger } from "../runtime/arguments.js";
import { BioError } from "../runtime/error.js";
import { readInt } from "../runtime/heap.js";
import { checked } from "./failure.js";
import { Flow } from "./flow.js";
import { bioModule, wasm } from "./module.js";
import { Origin, type Traits } from "./origin.js";
import { withStaging } from "./staging.js";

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
  traits: Traits,
): [Origin, Origin] {
  const [first, second] = withStaging(SIZE_OF_HALVES, (out) => {
    checked(make(out));
    return [readInt(bioModule, out + HALVES_FIRST), readInt(bioModule, out + HALVES_SECOND)] as const;
  });
  let open = 2;
  const originOf = (pointer: Pointer, incoming: Flow, outgoing: Flow): Origin => {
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
    return new Origin(pointer, { ...traits, flows: { incoming, outgoing }, release });
  };
  const [there, back] = [new Flow(), new Flow()];
  return [originOf(first, back, there), originOf(second, there, back)];
}
