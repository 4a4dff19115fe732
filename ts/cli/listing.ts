// Decides which objects are listed, and when. With --unique a row counts its object's copies, so it must wait for the last file.
import { Buffer } from "node:buffer";

export interface Place {
  file: string;
  line: number | null;
}

export class Listing {
  readonly #isUnique: boolean;
  /** By the objects' bytes. */
  readonly #places = new Map<string, Place[]>();
  readonly #waiting: (() => void)[] = [];

  constructor(isUnique: boolean) {
    this.#isUnique = isUnique;
  }

  /** Returns undefined for a copy. For any other object, it returns a list of places to which its later copies are added. */
  admit(file: string, { line, bytes }: { line: number | null; bytes?: Uint8Array }): Place[] | undefined {
    const places = [{ file, line }];
    if (!this.#isUnique || bytes === undefined) return places;
    const key = Buffer.from(bytes).toString("latin1");
    const known = this.#places.get(key);
    known?.push({ file, line });
    if (known !== undefined) return undefined;
    this.#places.set(key, places);
    return places;
  }

  /** Runs `output` as soon as the lists of places are whole. */
  whenCounted(output: () => void): void {
    if (this.#isUnique) this.#waiting.push(output);
    else output();
  }

  finish(): void {
    for (const output of this.#waiting) output();
  }
}
