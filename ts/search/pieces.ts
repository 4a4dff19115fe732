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
  | "alone" // a file, or the bytes of "MIIC…"
  | "guess" // one of four ways to decode "keyLS0tLS1…", so its edges mean nothing
  | "content" // the message in a PKCS#7 signature
  | "inside"; // within an element that is known already, such as an OCSP response

/** Where each decoded byte came from: 0, 3, 4 for "%30ab". It is worked out only to locate a finding. */
export type Origins = () => Uint32Array;

/** Bytes to carve: the next layer. They have `origins` if they were decoded from text. */
export interface Value extends Span {
  type: "value";
  bytes: Uint8Array;
  context: Context;
  origins: Origins | undefined;
  /** Why these may not be the bytes that were meant, as when a "+" in "0%82+" could also be a space. */
  doubt?: string | undefined;
}

/** What lies between elements, such as a keystore's aliases. */
export interface Gap extends Span {
  type: "gap";
}

/** An element that the reader accepts. */
export interface Accepted extends Span, Sound {
  type: "accepted";
  /** It stood in a plain PEM block. */
  wasDecoded?: true;
}

/** A part of a container that has dates of its own, such as the signers of a PKCS#7 file. */
export interface Part extends Span {
  /** "unlabelled" is other DER that no container gives a type, so that its shape must tell. */
  type: "signers" | "timestamp" | "other" | "unlabelled";
  bytes: Uint8Array;
}

/** The parts by which a damaged object is noticed, in their order: "30 82", the signed part alone, a pair of dates, an END line. */
export const PARTS = { head: 0, signedPart: 1, dates: 2, rest: 3 } as const;

export interface Diagnosis {
  /** In words, for the message. */
  cause: string;
  reason: "damaged" | "placeholder";
}

/** One sign of a damaged object. */
export interface Damage extends Span, Diagnosis {
  type: "damage";
  kind: Kind;
  /** The first and the last of `PARTS` in its span: head and dates, for a certificate whose key is corrupt. */
  parts: [first: number, last: number];
  /** Where it would have ended. For 300 bytes of a 900-byte certificate that is 900, though the next one may begin at 300. */
  reach: number;
  /** Such as ["200101000000Z", "300101000000Z"], if those stand within other DER and are all that shows of an object. */
  strayDates?: string[] | undefined;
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
  obstacle: Archive | "encrypted mail" | "locked" | "too deep" | BioError;
  /** It is an archive in base64 or the like, such as a Helm release, and nothing in it could be read. */
  isOpaque?: boolean;
}

export type Problem = Damage | Unopened;

export type Piece = Value | Gap | Accepted | Part | Damage | Unlisted | Unopened;

/** A stage that takes some stretches of a text for itself, such as each "48,130,3,…", and yields their pieces in order. */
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

export function damage(start: number, end: number, kind: Kind, cause: string, part: number = PARTS.head): Damage {
  return { type: "damage", start, end, kind, cause, reason: "damaged", parts: [part, part], reach: end };
}

/** "MIIC*abc" can't show whether it was cut off at the "*", or goes on after it. */
export function orForeign(cutOff: string, alphabet: string): string {
  return `either a character that is not ${alphabet} does not belong in it, or ${cutOff}`;
}

/** The cause of damage when reading in vain has used up its allowance. */
export const TOO_MANY_BROKEN = "it is one of more broken elements than can be read in linear time";
