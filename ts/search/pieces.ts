// What the stages hand to each other. A piece's offsets count the bytes that its stage was given.
import type { Kind } from "../generated/abi.js";
import type { BioError } from "../runtime/error.js";
import type { Sound } from "../x509/fields.js";

export interface Span {
  start: number;
  end: number;
}

/** Where bytes stand, which decides whether an element of no known kind counts at their start. */
export type Context =
  | "alone" // a file, or a whole value
  | "guess" // decoded at an alignment that may be wrong, so its edges mean nothing
  | "content" // what a signature covers
  | "inside"; // within an element that has been accounted for

/** For each decoded byte, the offset of the text that it came from. It is worked out only to locate a finding. */
export type Origins = () => Uint32Array;

/** Bytes to carve: the next layer. They have `origins` if they were decoded from text. */
export interface Value extends Span {
  type: "value";
  bytes: Uint8Array;
  context: Context;
  origins: Origins | undefined;
}

/** What lies between elements. */
export interface Gap extends Span {
  type: "gap";
}

/** An element that the reader accepts. */
export interface Accepted extends Span, Sound {
  type: "accepted";
  /** It stood in a plain PEM block. */
  wasDecoded?: true;
}

/** A part of a container that has dates of its own. */
export interface Part extends Span {
  /** "unlabelled" is other DER that no container gives a type, so that its shape must tell. */
  type: "signers" | "timestamp" | "other" | "unlabelled";
  bytes: Uint8Array;
}

// The parts by which a damaged object is noticed, in the order in which they stand in it. Its END line is of the rest.
export const PART_HEAD = 0;
export const PART_SIGNED = 1;
export const PART_DATES = 2;
export const PART_REST = 3;

export interface Diagnosis {
  /** In words, for the message. */
  cause: string;
  reason: "damaged" | "placeholder";
}

/** One sign of a damaged object. */
export interface Damage extends Span, Diagnosis {
  type: "damage";
  kind: Kind;
  /** The first and the last of the parts that lie in its span. */
  parts: [first: number, last: number];
  /** Where the object would have ended. Its span stops sooner, since what follows a cut may be the next object. */
  reach: number;
  /** The DER of its pair of dates, as text, if those stand within other DER and nothing else shows that an object was there. */
  strayDates?: string | undefined;
}

/** In the words of a message. */
export const ARCHIVES = ["a zip archive", "gzip data", "xz data", "bzip2 data", "zstd data"] as const;
export type Archive = (typeof ARCHIVES)[number];
export const isArchive = (format: unknown): format is Archive => ARCHIVES.includes(format as Archive);
export type Format = Kind | Archive | "other PEM" | "commented out";

/** Something that is no result, such as a key, but that is named if nothing is found. */
export interface Unlisted extends Span {
  type: "unlisted";
  format: Format;
}

/** Something that was not looked into. An error comes from the caller's `pkcs12` function. */
export interface Unopened extends Span {
  type: "unopened";
  obstacle: Archive | "locked" | "too deep" | BioError;
  /** It is an archive in base64 or the like, such as a Helm release, and nothing in it could be read. */
  isOpaque?: boolean;
}

export type Problem = Damage | Unopened;

export type Piece = Value | Gap | Accepted | Part | Damage | Unlisted | Unopened;

/** A stage that takes some stretches of a text for itself, and yields pieces for them in order. */
export type Finder = (text: Uint8Array, isClosed: boolean) => Iterable<Value | Damage>;

export function value(start: number, end: number, bytes: Uint8Array, context: Context, origins?: Origins): Value {
  return { type: "value", start, end, bytes, context, origins };
}

/** For a decoder that is run again only for its origins. A write beyond an array's end does nothing. */
export const NOWHERE: Uint8Array = /* @__PURE__ */ new Uint8Array(0);

export function originsFrom(size: number, fill: (offsets: Uint32Array) => void): Origins {
  return () => {
    const offsets = new Uint32Array(size);
    fill(offsets);
    return offsets;
  };
}

export function damage(start: number, end: number, kind: Kind, cause: string, part: number = PART_HEAD): Damage {
  return { type: "damage", start, end, kind, cause, reason: "damaged", parts: [part, part], reach: end };
}

/** Digits that stop at some other character can't show whether they were cut off there, or go on after it. */
export function orForeign(cutOff: string, alphabet: string): string {
  return `either a character that is not ${alphabet} does not belong in it, or ${cutOff}`;
}

/** The cause of damage when reading in vain has used up its allowance. */
export const TOO_MANY_BROKEN = "it is one of more broken elements than can be read in linear time";
