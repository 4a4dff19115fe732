// Runs ASN1_TIME_print_ex into a module's scratch area.
import { TIME_SCRATCH_PRINTED } from "../generated/abi.js";
import { readAscii, view } from "../runtime/memory/heap.js";
import { running } from "../runtime/module/module.js";
import { badTime } from "./bad-time.js";
import { type TimeModule, timeModule } from "./module.js";
import { inScratch, lengthOf, stage, stagedText, typeOf } from "./scratch.js";

/** Of "Feb  3 00:55:52 2015 GMT". */
const USUAL_LENGTH = 24;
type Six = [number, number, number, number, number, number];
type UsualText = [...Six, ...Six, ...Six, ...Six];

/** Leaves the text in the scratch area and returns its length. */
export function printToScratch(module: TimeModule, time: unknown, flags: number): number {
  const staged = stage(module, time);
  const length = running(module).wasm.time_print(typeOf(staged), lengthOf(staged), flags);
  if (length < 0) throw badTime(stagedText(module, staged));
  return length;
}

/** The start of the text in the time module's scratch area. */
export function printed(length: number): Uint8Array {
  const instance = running(timeModule);
  if (instance.printed?.length !== length)
    instance.printed = view(timeModule, inScratch(timeModule, TIME_SCRATCH_PRINTED), length);
  return instance.printed;
}

export function printToString(time: unknown, flags: number): string {
  const length = printToScratch(timeModule, time, flags);
  if (length !== USUAL_LENGTH) return readAscii(timeModule, inScratch(timeModule, TIME_SCRATCH_PRINTED), length);
  const c = printed(length) as unknown as UsualText;
  // biome-ignore format: spelt out because that takes a third of the time of a spread
  return String.fromCharCode(
    c[0], c[1], c[2], c[3], c[4], c[5], c[6], c[7], c[8], c[9], c[10], c[11],
    c[12], c[13], c[14], c[15], c[16], c[17], c[18], c[19], c[20], c[21], c[22], c[23],
  );
}
