// The record of one search: what was found, and what else was seen.
import {
  KIND_CERTIFICATE,
  KIND_CRL,
  KIND_OCSP,
  KIND_OCSP_ERROR,
  KIND_OTHER_CMS,
  KIND_PKCS12,
  type Kind,
} from "../generated/abi.js";
import type { BioError } from "../runtime/error.js";
import { damaged } from "../x509/errors.js";
import { isVital } from "../x509/reader.js";
import { nothingFound, refused, type Seen } from "./messages.js";
import type { Accepted, Part, Span, Thing } from "./pieces.js";
import type { StoreOpener } from "./stages/containers.js";

export type Finding = Accepted | Part;

export interface Query {
  /** What to say was not found. */
  noun: "certificate" | "CRL" | "date";
  kinds: Kind[];
  wantsParts: boolean;
  open: StoreOpener;
  /** Told of each archive within the input that is passed over. */
  onArchive?: (() => void) | undefined;
}

export class Tally {
  readonly query: Query;
  /** How many objects were met, wanted or not, whole or not. */
  objects = 0;
  /** The input is, or holds, an archive, and so is refused whole. */
  archive: "zip" | "gzip" | undefined;
  readonly input: Uint8Array;
  readonly #found: { start: number; finding: Finding }[] = [];
  readonly #seen: Seen = new Map();

  constructor(query: Query, input: Uint8Array) {
    this.query = query;
    this.input = input;
  }

  sight(place: Span, thing: Thing, status?: number): void {
    if (typeof thing === "number" && (isVital(thing) || thing === KIND_OTHER_CMS)) this.objects++;
    if (thing === "zip" || thing === "gzip") this.query.onArchive?.();
    const first = this.#seen.get(thing);
    // Several of one kind, such as a chain, are still that kind.
    if (first === undefined) this.#seen.set(thing, { start: place.start, end: place.end, status });
    else if (thing === KIND_CERTIFICATE || thing === KIND_CRL || place.start <= first.end)
      first.end = Math.max(first.end, place.end);
  }

  /** A PEM label says what its block is, unless the block is one that must show it. */
  label(place: Span, thing: Thing | undefined, isCommented: boolean): void {
    const isPromise = typeof thing === "number" && isVital(thing);
    if (isPromise ? isCommented : thing !== undefined)
      this.sight(place, isPromise ? "commented out" : (thing as Thing));
  }

  add(place: Span, finding: Finding): void {
    let isWanted = this.query.wantsParts;
    if (finding.type === "accepted") {
      const { kind } = finding.reading;
      this.sight(place, kind, kind === KIND_OCSP_ERROR ? finding.bytes.at(-1) : undefined);
      isWanted = this.query.kinds.includes(kind);
    }
    if (isWanted) this.#found.push({ start: place.start, finding });
  }

  /** Throws, unless the damage is to something that can't hide what is wanted. */
  damage(place: Span, kind: Kind, cause: string): void {
    this.sight(place, kind);
    const hidden = kind === KIND_OCSP || kind === KIND_PKCS12 ? KIND_CERTIFICATE : kind;
    if ((hidden === KIND_CERTIFICATE || hidden === KIND_CRL) && !this.query.kinds.includes(hidden)) return;
    if (this.archive !== undefined) throw this.refusal(this.archive);
    const position = 1 + this.#found.filter(({ start }) => start <= place.start).length;
    throw damaged(this.query.noun === "CRL" ? KIND_CRL : kind, cause, position);
  }

  refusal(thing: "zip" | "gzip" | "too deep"): BioError {
    return refused(thing, this.#seen);
  }

  /** Only the guesses at one stretch's alignments can have come out of order. */
  inOrder(): Finding[] {
    if (this.archive !== undefined) throw this.refusal(this.archive);
    if (this.#found.length > 1) this.#found.sort((first, second) => first.start - second.start);
    return this.#found.map(({ finding }) => finding);
  }

  absence(given: string | Uint8Array): BioError {
    return nothingFound(this.query.noun, this.#seen, this.input, given);
  }
}
