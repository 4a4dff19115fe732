// Steps through DER that lies in linear memory, with OpenSSL reading each header.
import {
  DER_ANY,
  DER_END,
  DER_NEXT,
  DER_SEQUENCE,
  type Pointer,
  SIZE_OF_DER,
  TIME_TEXT_MAX,
  V_ASN1_GENERALIZEDTIME,
  V_ASN1_OBJECT,
  V_ASN1_UTCTIME,
} from "../generated/abi.js";
import { readAscii, readInt } from "../runtime/heap.js";
import { running } from "../runtime/module.js";
import { Asn1Time } from "../time/asn1-time.js";
import { withBlock } from "./block.js";
import { certificatesModule } from "./module.js";

export interface Element {
  identifier: number;
  start: Pointer;
  content: Pointer;
  contentEnd: Pointer;
}

export class CorruptDer extends Error {}

/** The elements from `start` to `end`. */
export function elementsBetween(start: Pointer, end: Pointer): Element[] {
  return withBlock(2 * SIZE_OF_DER, (rest) => {
    const { wasm, HEAP32, HEAPU8 } = running(certificatesModule);
    const content = rest + SIZE_OF_DER;
    const int = (pointer: Pointer): number => readInt(certificatesModule, pointer);
    const elements: Element[] = [];
    HEAP32[(rest + DER_NEXT) >> 2] = start;
    HEAP32[(rest + DER_END) >> 2] = end;
    for (let next = start; next < end; next = int(rest + DER_NEXT)) {
      if (!wasm.der_take(rest, DER_ANY, content)) throw new CorruptDer();
      const identifier = HEAPU8[next] as number;
      elements.push({ identifier, start: next, content: int(content + DER_NEXT), contentEnd: int(content + DER_END) });
    }
    return elements;
  });
}

/** What an element holds. An OCTET STRING's content is taken for DER too. */
export function partsOf(element: Element | undefined): Element[] {
  if (element === undefined) throw new CorruptDer();
  return elementsBetween(element.content, element.contentEnd);
}

export function isTimeTag(identifier: number | undefined): boolean {
  return identifier === V_ASN1_UTCTIME || identifier === V_ASN1_GENERALIZEDTIME;
}

export function isTime(element: Element | undefined): boolean {
  return isTimeTag(element?.identifier);
}

/** The content, one character a byte; empty if it is longer than any time or object identifier that matters. */
function shortText({ content, contentEnd }: Element): string {
  return contentEnd - content > TIME_TEXT_MAX ? "" : readAscii(certificatesModule, content, contentEnd - content);
}

export function toTime(element: Element | undefined): Asn1Time {
  const time =
    element !== undefined && isTime(element) ? Asn1Time.tagged(element.identifier, shortText(element)) : null;
  if (time === null) throw new CorruptDer();
  return time;
}

export function isOid(element: Element | undefined, encoding: string): boolean {
  return element?.identifier === V_ASN1_OBJECT && shortText(element) === encoding;
}

/** Whether the search reports the element by itself, as a certificate or the like. */
export function isFoundAlone({ identifier, start, contentEnd }: Element): boolean {
  return identifier === DER_SEQUENCE && running(certificatesModule).wasm.begins_object(start, contentEnd) !== 0;
}
