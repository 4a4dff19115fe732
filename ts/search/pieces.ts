// What the stages hand to each other. A piece's offsets count the bytes that its stage was given.
import type { Kind } from "../generated/abi.js";
import type { Sound } from "../x509/fields.js";

export interface Span {
  start: number;
  end: number;
}

/** Where bytes stand, which decides how little it takes to believe that an element begins there. */
export type Setting =
  | "alone" // a file, or a whole value
  | "guess" // decoded at an alignment that may be wrong, so its edges mean nothing
  | "content" // what a signature covers
  | "inside"; // within an element that has been accounted for

/** Bytes to carve: the next layer. If they turn out to be damaged, `blame` knows why. */
export interface Value extends Span {
  type: "value";
  bytes: Uint8Array;
  setting: Setting;
  blame?: (() => string | undefined) | undefined;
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

export interface Damage extends Span {
  type: "damage";
  kind: Kind;
  cause: string;
}

export type Thing = Kind | "other PEM" | "commented out" | "zip" | "gzip";

/** Something to name if nothing is found. */
export interface Sight extends Span {
  type: "sight";
  thing: Thing;
}

export type Piece = Value | Gap | Accepted | Part | Damage | Sight;

/** A stage that takes some stretches of a text for itself, and yields pieces for them in order. */
export type Finder = (text: Uint8Array, isClosed: boolean) => Iterable<Value | Damage>;

export function value(start: number, end: number, bytes: Uint8Array, setting: Setting = "alone"): Value {
  return { type: "value", start, end, bytes, setting, blame: undefined };
}

export function damage(start: number, end: number, kind: Kind, cause: string): Damage {
  return { type: "damage", start, end, kind, cause };
}

export function sight(start: number, end: number, thing: Thing): Sight {
  return { type: "sight", start, end, thing };
}

/** The cause of damage when reading in vain has used up its allowance. */
export const TOO_MANY_BROKEN = "it is one of more broken elements than can be read in linear time";
