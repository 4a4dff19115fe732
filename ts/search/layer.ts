// A layer is the input, a part of another layer, or what such a part decodes to.
import type { Context, Diagnosis, Origins, Span } from "./pieces.js";

/** Its span is where it stands in `outer`. */
export interface Layer extends Span {
  bytes: Uint8Array;
  outer?: Layer | undefined;
  origins?: Origins | undefined;
  /** How many encodings and containers lie around it. */
  depth: number;
  context: Context;
  /** It is read as text, or was decoded from text. */
  isText: boolean;
  /** The PEM block that it lies in. Its BEGIN line stands for the first object, and is then forgotten. */
  block?: { beginLine: Place | undefined; namesObject: boolean } | undefined;
  /** What the text around it says of any damage within, such as that a person has shortened it. */
  likelyCause?: (() => Diagnosis | undefined) | undefined;
  /** That of the value which it is, or lies in. */
  doubt?: string | undefined;
}

export interface Place extends Span {
  layer: Layer;
}

export function wholeOf(bytes: Uint8Array): Layer {
  return { start: 0, end: bytes.length, bytes, depth: 0, context: "alone", isText: false };
}

export function partOf(outer: Layer, { start, end }: Span, bytes = outer.bytes.subarray(start, end)): Layer {
  const { depth, context, isText, block, likelyCause, doubt } = outer;
  return { start, end, bytes, outer, origins: undefined, depth, context, isText, block, likelyCause, doubt };
}

/** Where a byte of a layer stands in the input. */
export function offsetOf(layer: Layer, at: number): number {
  const { outer, start, end, origins } = layer;
  if (outer === undefined) return at;
  if (origins === undefined) return offsetOf(outer, Math.min(start + at, end));
  const offsets = origins();
  layer.origins = () => offsets;
  return offsetOf(outer, offsets[at] ?? end);
}
