// The record of one search: the objects and the problems that were found, and what else was met. It is the same whoever asks.
import { KIND_CERTIFICATE, KIND_CRL, KIND_ENCRYPTED, KIND_OCSP, KIND_OTHER_CMS } from "../generated/abi.js";
import { mayHoldDates } from "../x509/kinds.js";
import { type Layer, offsetOf, type Place } from "./layer.js";
import { merge, type OpenProblem, openProblem } from "./merge.js";
import type { Accepted, Damage, Diagnosis, Format, Part, Problem, Span, Unopened } from "./pieces.js";
import { PARTS } from "./pieces.js";

export interface Entry {
  piece: Accepted | Part | Problem;
  place: Place;
  /** It stands in the input as text, and so has a line. */
  isText: boolean;
}

/** Is told of each problem, and returns true to stop the search there. */
export type IsEnough = (problem: Problem) => boolean;

/** Ends the search. */
export class Stopped extends Error {}

export function offsetOfEntry({ place }: Entry): number {
  return offsetOf(place.layer, place.start);
}

export class Findings {
  /** How many objects were met, whole or not. */
  objects = 0;
  /** Where each format was met first. For certificates and CRLs, also where last. */
  readonly seen = new Map<Format, [first: Place, last: Place]>();
  readonly #entries: Entry[] = [];
  readonly #isEnough: IsEnough;
  #open: OpenProblem | undefined;

  constructor(isEnough: IsEnough) {
    this.#isEnough = isEnough;
  }

  note(layer: Layer, { start, end }: Span, format: Format): void {
    const place = { layer, start, end };
    const isCms = format === KIND_ENCRYPTED || format === KIND_OTHER_CMS;
    if (typeof format === "number" && (mayHoldDates(format) || isCms)) this.objects++;
    const known = this.seen.get(format);
    if (known === undefined) this.seen.set(format, [place, place]);
    else if (format === KIND_CERTIFICATE || format === KIND_CRL) known[1] = place;
  }

  addAccepted(layer: Layer, piece: Accepted): void {
    const { kind } = piece.reading;
    this.note(layer, piece, kind);
    // A container that is cut off goes on after its sound members.
    if (mayHoldDates(kind) && this.#open?.membersEnd === undefined) this.#open = undefined;
    // The dates of any other kind come as its parts.
    if (kind === KIND_CERTIFICATE || kind === KIND_CRL || kind === KIND_OCSP) this.add(layer, piece);
  }

  /** Nothing after a BEGIN line is a part of what came before it. */
  beginBlock(): void {
    this.#open = undefined;
  }

  addDamage(layer: Layer, sign: Damage, likelyCause: () => Diagnosis | undefined): void {
    this.note(layer, sign, sign.kind);
    if (this.#open !== undefined && merge(this.#open, layer, sign)) return;
    const damage = { ...sign, ...(layer.doubt ? { cause: layer.doubt } : likelyCause()) };
    if (layer.context !== "inside" || layer.block?.namesObject) damage.strayDates = undefined;
    this.#open = openProblem(layer, damage);
    this.add(layer, damage);
  }

  addUnopened(layer: Layer, piece: Unopened): void {
    const last = this.#entries.at(-1);
    // Each alignment of one value may be too deep.
    const isRepeated = piece.obstacle === "too deep" && last?.piece.type === "unopened" && last.place.layer === layer;
    if (!isRepeated) this.add(layer, piece);
  }

  add(layer: Layer, piece: Entry["piece"]): void {
    const place = layer.block?.beginLine ?? { layer, start: piece.start, end: piece.end };
    // Dates that are found in the input as it stands are what is left of DER.
    const isBinary = piece.type === "damage" && piece.parts[0] === PARTS.dates && layer.depth === 0;
    const isText = (layer.isText && !isBinary) || (piece.type === "accepted" && piece.wasDecoded === true);
    this.#entries.push({ piece, place, isText });
    if ((piece.type === "damage" || piece.type === "unopened") && this.#isEnough(piece)) throw new Stopped();
  }

  /** The stages don't find things in order: the guesses at one stretch overlap, for example. */
  inOrder(): Entry[] {
    return this.#entries.sort((first, second) => offsetOfEntry(first) - offsetOfEntry(second));
  }
}
