// The line that a finding stands on. Lines end with LF, as they do for grep.
import { excerpt } from "./characters.js";

const LF = 0x0a;

/** The bytes of LF, by a file's byte-order mark or the NULs of its first characters. UTF-32LE begins as UTF-16LE does. */
const LINE_ENDS: [start: RegExp, lineEnd: number[]][] = [
  [/^(\xff\xfe\0\0|([^\0]\0\0\0){2})/, [LF, 0, 0, 0]],
  [/^(\0\0\xfe\xff|(\0\0\0[^\0]){2})/, [0, 0, 0, LF]],
  [/^(\xff\xfe|([^\0]\0){2})/, [LF, 0]],
  [/^(\xfe\xff|(\0[^\0]){2})/, [0, LF]],
];

/** Returns a function from an offset to its line. It counts on from its last answer, so rising offsets take one pass. */
export function lineCounter(input: Uint8Array): (offset: number) => number {
  const lineEnd = LINE_ENDS.find(([start]) => start.test(excerpt(input, 0, 8)))?.[1] ?? [LF];
  // In UTF-16 the byte 0x0A is also half of other characters, such as U+4E0A.
  const endsLine = (at: number): boolean => lineEnd.every((byte, i) => input[at - (at % lineEnd.length) + i] === byte);
  let [line, counted] = [1, 0];
  return (offset) => {
    const passed = input.subarray(Math.min(counted, offset), Math.max(counted, offset));
    for (let at = passed.indexOf(LF); at >= 0; at = passed.indexOf(LF, at + 1)) {
      if (endsLine(Math.min(counted, offset) + at)) line += Math.sign(offset - counted);
    }
    counted = offset;
    return line;
  };
}
