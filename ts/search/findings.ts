// The record of one search: the objects and the problems that were found, and what else was met.
import {
  KIND_CERTIFICATE,
  KIND_CRL,
  KIND_OCSP,
  KIND_OTHER_CMS,
  KIND_PKCS12,
  KIND_SIGNED_DATA,
  type Kind,
} from "../generated/abi.js";
import { PLACEHOLDER } from "../x509/errors.js";
import { mayHoldDates } from "../x509/reader.js";
import { type Layer, offsetOf, type Place } from "./layer.js";
import { type Accepted, type Damage, type Format, PARTS, type Part, type Span, type Unopened } from "./pieces.js";
import type { StoreOpener } from "./stages/containers.js";

/** How far from its beginning the rest of a damaged object is looked for, as input behind a log's prefixes. */
const LONGEST_OBJECT = 16_384;

export interface Query {
  /** The kinds to list. Damage that can hide none of them is no problem. */
  kinds: Kind[];
  wantsParts?: boolean;
  open: StoreOpener | undefined;
  /** The search stops when it has found this many. */
  mostProblems: number;
}

export interface Entry<Piece = Accepted | Part | Damage | Unopened> {
  piece: Piece;
  place: Place;
  /** It stands in the input as text, and so has a line. */
  isText: boolean;
}

/** Ends the search. */
export class EnoughProblems extends Error {}

/** Whether damage to an object of one kind may hide an object of the other. */
function mayHide(damaged: Kind, hidden: Kind): boolean {
  if (damaged === KIND_OCSP || damaged === KIND_PKCS12) return hidden === KIND_CERTIFICATE;
  return damaged === hidden || (damaged !== KIND_CERTIFICATE && damaged !== KIND_CRL);
}

export class Findings {
  /** How many objects were met, wanted or not, whole or not. */
  objects = 0;
  /** Where each format was met first. For certificates and CRLs, also where last. */
  readonly seen = new Map<Format, [first: Place, last: Place]>();
  /** Some entry was added after one that follows it in the input. */
  isShuffled = false;
  readonly #entries: Entry[] = [];
  #problems = 0;
  /** The last damaged object, while more of it may come. Its offsets are the input's, and only a container has a reach. */
  #open: { piece: Damage; start: number; reach: number } | undefined;

  constructor(readonly query: Query) {}

  note(layer: Layer, { start, end }: Span, format: Format): void {
    const place = { layer, start, end };
    if (typeof format === "number" && (mayHoldDates(format) || format === KIND_OTHER_CMS)) this.objects++;
    const known = this.seen.get(format);
    if (known === undefined) this.seen.set(format, [place, place]);
    else if (format === KIND_CERTIFICATE || format === KIND_CRL) known[1] = place;
  }

  add(layer: Layer, piece: Accepted | Part): void {
    const kind = piece.type === "accepted" ? piece.reading.kind : undefined;
    if (kind !== undefined) this.note(layer, piece, kind);
    // A container that is cut off goes on after its sound members.
    if (kind !== undefined && mayHoldDates(kind) && this.#open?.reach === 0) this.#open = undefined;
    if (kind === undefined ? this.query.wantsParts : this.query.kinds.includes(kind)) this.#push(layer, piece);
  }

  /** Nothing after a BEGIN line is a part of what came before it. */
  beginBlock(): void {
    this.#open = undefined;
  }

  addDamage(layer: Layer, piece: Damage, likelyCause: () => string | undefined): void {
    this.note(layer, piece, piece.kind);
    if (!this.query.kinds.some((kind) => mayHide(piece.kind, kind))) return;
    const start = offsetOf(layer, piece.start);
    // A container may prove corrupt only after its first parts have been searched.
    this.isShuffled ||= piece.parts[0] === PARTS.rest;
    if (this.#continuesDamage(piece, start)) return;
    piece.cause = likelyCause() ?? piece.cause;
    const hasMembers = piece.kind >= KIND_SIGNED_DATA && piece.cause !== PLACEHOLDER;
    this.#open = { piece, start, reach: hasMembers ? offsetOf(layer, piece.reach) : 0 };
    this.#addProblem(layer, piece);
  }

  addUnopened(layer: Layer, piece: Unopened): void {
    const last = this.#entries.at(-1);
    // Each alignment of one value may be too deep.
    const isRepeated = piece.obstacle === "too deep" && last?.piece.type === "unopened" && last.place.layer === layer;
    if (!isRepeated && !(piece.isPassedOver && this.query.mostProblems === 1)) this.#addProblem(layer, piece);
  }

  inOrder(): Entry[] {
    if (!this.isShuffled) return this.#entries;
    const offsetOfEntry = ({ place }: Entry): number => offsetOf(place.layer, place.start);
    return this.#entries.sort((first, second) => offsetOfEntry(first) - offsetOfEntry(second));
  }

  /** One object can be noticed several times: a cut certificate by its first bytes, and again by its dates. */
  #continuesDamage({ parts: [first, last] }: Damage, start: number): boolean {
    const open = this.#open;
    if (open === undefined) return false;
    const isLaterPart = (first > open.piece.parts[1] || first === PARTS.rest) && start < open.start + LONGEST_OBJECT;
    if (!isLaterPart) return start < open.reach;
    // A container has a pair of dates for each member.
    if (open.piece.kind < KIND_SIGNED_DATA) open.piece.parts[1] = last;
    // Dates must not pass as a part of a placeholder, which callers may take lightly.
    return first === PARTS.rest || open.piece.cause !== PLACEHOLDER;
  }

  #addProblem(layer: Layer, piece: Damage | Unopened): void {
    this.#push(layer, piece);
    if (++this.#problems === this.query.mostProblems) throw new EnoughProblems();
  }

  #push(layer: Layer, piece: Entry["piece"]): void {
    const place = layer.block?.beginLine ?? { layer, start: piece.start, end: piece.end };
    // Dates that are found in the input as it stands are what is left of DER.
    const isBinary = piece.type === "damage" && piece.parts[0] === PARTS.dates && layer.depth === 0;
    const isText = (layer.isText && !isBinary) || (piece.type === "accepted" && piece.wasDecoded === true);
    this.#entries.push({ piece, place, isText });
  }
}
