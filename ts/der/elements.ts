// Steps through DER or BER, with OpenSSL reading each header.
import {
  EXTENT_CONTENT,
  EXTENT_CONTENT_END,
  EXTENT_END,
  EXTENT_IDENTIFIER,
  type Pointer,
  SIZE_OF_EXTENT,
  V_ASN1_CONSTRUCTED,
  V_ASN1_OBJECT,
  V_ASN1_OCTET_STRING,
} from "../generated/abi.js";
import { type HeapExports, withCopy } from "../runtime/memory/block.js";
import { readInt } from "../runtime/memory/heap.js";
import { type Module, running } from "../runtime/module/module.js";

export type DerModule = Module<HeapExports & { der_measure: (extent: Pointer, data: Pointer, size: number) => number }>;

/** Offsets into `source`, so that a long list costs no views. */
export interface Element {
  module: DerModule;
  source: Uint8Array;
  identifier: number;
  start: number;
  content: number;
  contentEnd: number;
  end: number;
}

export class CorruptDer extends Error {}

/** Enough for the header of nearly every element. */
const USUAL_HEADER = 48;
/** Real writers cut a string into pieces once. */
const DEEPEST_PIECES = 6;

/** The element that begins at `start`, and ends by `limit`. */
export function elementAt(module: DerModule, source: Uint8Array, start = 0, limit = source.length): Element {
  for (let look = USUAL_HEADER; ; look *= 4) {
    const window = source.subarray(start, Math.min(start + look, limit));
    const element = withCopy(module, window, SIZE_OF_EXTENT, (extent, copy) => {
      if (!running(module).wasm.der_measure(extent, copy, window.length)) return undefined;
      const offset = (field: number): number => start + readInt(module, extent + field);
      const identifier = readInt(module, extent + EXTENT_IDENTIFIER);
      const [content, contentEnd, end] = [offset(EXTENT_CONTENT), offset(EXTENT_CONTENT_END), offset(EXTENT_END)];
      return { module, source, identifier, start, content, contentEnd, end };
    });
    if (element !== undefined && element.end <= limit) return element;
    if (element !== undefined || start + look >= limit) throw new CorruptDer();
  }
}

/** The element, if it is there and has that identifier. */
export function expect(element: Element | undefined, identifier = element?.identifier): Element {
  if (element === undefined || element.identifier !== identifier) throw new CorruptDer();
  return element;
}

/** What an element holds. An OCTET STRING's content is taken for DER too. */
export function* partsOf(element: Element | undefined, identifier?: number): Generator<Element, void> {
  const { module, source, content, contentEnd } = expect(element, identifier);
  for (let next = content; next < contentEnd; ) {
    const part = elementAt(module, source, next, contentEnd);
    yield part;
    next = part.end;
  }
}

/** The parts of a structure that has `most` of them at most. */
export function fieldsOf(element: Element | undefined, most: number, identifier?: number): Element[] {
  const fields: Element[] = [];
  for (const field of partsOf(element, identifier)) if (fields.push(field) > most) throw new CorruptDer();
  return fields;
}

export function bytesOf({ source, start, end }: Element): Uint8Array {
  return source.subarray(start, end);
}

export function contentOf({ source, content, contentEnd }: Element): Uint8Array {
  return source.subarray(content, contentEnd);
}

/** An OBJECT IDENTIFIER's content in hex, to compare or to look up. Empty for anything else. */
export function oidOf(element: Element | undefined): string {
  if (element?.identifier !== V_ASN1_OBJECT || element.end - element.start > 256) return "";
  return contentOf(element).reduce((hex, byte) => hex + byte.toString(16).padStart(2, "0"), "");
}

export function isOctets(element: Element | undefined): boolean {
  return element !== undefined && (element.identifier & ~V_ASN1_CONSTRUCTED) === V_ASN1_OCTET_STRING;
}

/** A string's content. A streaming writer cuts it into pieces, which this joins. */
export function octetsOf(element: Element): Uint8Array {
  if (!(element.identifier & V_ASN1_CONSTRUCTED)) return contentOf(element);
  const joined = new Uint8Array(element.contentEnd - element.content);
  let size = 0;
  function join(pieces: Element, depth: number): void {
    for (const piece of partsOf(pieces)) {
      if (!isOctets(piece) || depth > DEEPEST_PIECES) throw new CorruptDer();
      if (piece.identifier & V_ASN1_CONSTRUCTED) join(piece, depth + 1);
      else {
        joined.set(contentOf(piece), size);
        size += piece.contentEnd - piece.content;
      }
    }
  }
  join(element, 1);
  return joined.subarray(0, size);
}
