/** An encoding in which each digit stands for so many bits. */
export interface Alphabet {
  name: string;
  bits: number;
  /** Each byte's value as a digit, or -1. */
  values: Int8Array;
  /** The fewest digits in a row that are worth decoding, if they don't begin as DER. */
  shortest: number;
  /** A quicker way through whole bytes. It moves `end` in the text and `size` in `out`, as far as it likes. */
  decodeGroups?: (text: Uint8Array, out: Uint8Array, progress: { end: number; size: number }) => void;
  /** Steps over what may stand between two digits, if that is more than filler. */
  skipSeparators?: (text: Uint8Array, at: number) => number;
}
