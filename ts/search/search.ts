// One loop over layers. Each stage cuts a layer into pieces, and a piece that decodes is the next layer.
import { giveBackMemory } from "../runtime/module/module.js";
import { encodeUtf8 } from "../runtime/text.js";
import { checkInput } from "../x509/input.js";
import { certificatesModule } from "../x509/module.js";
import { DENSE } from "./density.js";
import { OTHER_ENCODINGS } from "./encodings/index.js";
import { byteLiterals } from "./encodings/literals.js";
import { MOST_LAYERS } from "./messages.js";
import type { Damage, Finder, Gap, Piece, Setting, Span, Value } from "./pieces.js";
import { auditEnding, auditSection, strayDates } from "./stages/audit.js";
import { carve } from "./stages/carve.js";
import { contentsOf, hasContents } from "./stages/containers.js";
import { derValues } from "./stages/der-values.js";
import { guesses } from "./stages/guesses.js";
import { commentedEnd, sections } from "./stages/sections.js";
import { suspects, WHOLE_OBJECT } from "./stages/suspects.js";
import { unescapeText } from "./stages/unescape.js";
import { type Finding, type Query, Tally } from "./tally.js";

const LARGEST_INPUT_MIB = 256;
/** All of such an input is searched closely, so that an error can name even a short key. */
const SMALL_INPUT = 4096;
/** An OCSP error in base64. */
const SHORTEST_VALUE = 7;
/** Each is given what those before it have left. */
const FINDERS: Finder[] = [derValues, ...OTHER_ENCODINGS, guesses];
const WITH_AUDIT: Finder[] = [strayDates, ...FINDERS];

/** The input, or what a part of it decodes to. */
interface Layer {
  tally: Tally;
  bytes: Uint8Array;
  /** The part of the input that it stands for. */
  place: Span;
  depth: number;
  setting: Setting;
  blame: Value["blame"];
}

/** Where a span of the layer stands in the input: roughly, but in order. */
function placeOf({ bytes, place }: Layer, { start, end }: Span): Span {
  const scale = (place.end - place.start) / (bytes.length || 1);
  return { start: place.start + start * scale, end: place.start + end * scale };
}

function partOf(
  layer: Layer,
  span: Span,
  bytes = span.end - span.start === layer.bytes.length ? layer.bytes : layer.bytes.subarray(span.start, span.end),
): Layer {
  const { tally, depth, setting, blame } = layer;
  return { tally, bytes, place: placeOf(layer, span), depth, setting, blame };
}

function searchValue(outer: Layer, { start, end, bytes, setting, blame = outer.blame }: Value): void {
  const depth = outer.depth + Number(bytes !== outer.bytes);
  if (depth > MOST_LAYERS) throw outer.tally.refusal("too deep");
  searchBytes({ tally: outer.tally, bytes, place: placeOf(outer, { start, end }), depth, setting, blame });
}

function searchBytes(layer: Layer): void {
  const { tally, depth } = layer;
  const objectsBefore = tally.objects;
  let archive: "zip" | "gzip" | undefined;
  for (const piece of carve(layer.bytes, layer.setting)) {
    if (piece.type === "sight" && (piece.thing === "zip" || piece.thing === "gzip")) {
      archive ??= piece.thing;
      if (depth === 0) tally.archive ??= archive;
      if (depth === 0 && piece.start === 0) return;
    }
    take(layer, piece);
  }
  // Within a text, an archive is like any other data that can't be seen into, unless a part of it can be.
  if (archive !== undefined && tally.objects > objectsBefore) throw tally.refusal(archive);
}

/** A finder's pieces, and the gaps that they leave in a text of that length. */
function* withGaps(pieces: Iterable<Value | Damage>, length: number): Generator<Value | Damage | Gap, void> {
  let done = 0;
  for (const piece of pieces) {
    if (piece.start >= done + 1) yield { type: "gap", start: done, end: Math.floor(piece.start) };
    yield piece;
    done = Math.max(done, Math.ceil(piece.end));
  }
  if (done < length) yield { type: "gap", start: done, end: length };
}

/** Gives the text to the first finder, and what that leaves to the others. Returns where the last object ended. */
function searchWith(finders: Finder[], index: number, layer: Layer, isClosed: boolean): number {
  const { bytes, tally } = layer;
  const finder = finders[index];
  if (finder === undefined || bytes.length < SHORTEST_VALUE) return 0;
  let read = 0;
  for (const piece of withGaps(finder(bytes, isClosed), bytes.length)) {
    const objectsBefore = tally.objects;
    if (piece.type !== "gap") take(layer, piece);
    const end =
      piece.type === "gap"
        ? piece.start + searchWith(finders, index + 1, partOf(layer, piece), isClosed && piece.end === bytes.length)
        : piece.end;
    if (tally.objects > objectsBefore) read = Math.ceil(end);
  }
  return read;
}

function searchText(escaped: Layer, endsLayer: boolean): void {
  const text = unescapeText(escaped.bytes);
  const layer = partOf(escaped, { start: 0, end: escaped.bytes.length }, text);
  // Whoever asks for all times gets those within other DER as they are.
  const finders = layer.setting === "inside" && layer.tally.query.wantsParts ? FINDERS : WITH_AUDIT;
  for (const section of sections(text)) {
    const { before, after, end } = section;
    const commented = commentedEnd(text, section);
    const start = commented ?? section.start;
    const block = { start: before?.start ?? 0, end: after?.end ?? end };
    if (commented !== undefined && commented > section.start)
      layer.tally.label(placeOf(layer, block), before?.thing, true);
    else if (before?.begins) layer.tally.label(placeOf(layer, block), before.thing, false);
    const read = start + searchWith(finders, 0, partOf(layer, { start, end }), after !== undefined);
    if (commented !== undefined) continue;
    const damage = auditSection(text, section, read) ?? (endsLayer && !after ? auditEnding(text, section) : undefined);
    if (damage !== undefined) take(layer, damage);
  }
}

function searchGap(gap: Layer, endsLayer: boolean): void {
  // Other DER may be much smaller than a certificate.
  const enough = gap.tally.query.wantsParts ? DENSE : WHOLE_OBJECT;
  const parts =
    gap.tally.input.length <= SMALL_INPUT
      ? [{ start: 0, end: gap.bytes.length }]
      : suspects(gap.bytes, enough, endsLayer);
  for (const part of parts) {
    const suspect = partOf(gap, part);
    // Literals come first, since `unescape` would spoil them.
    for (const piece of withGaps(byteLiterals(suspect.bytes), suspect.bytes.length)) {
      if (piece.type !== "gap") take(suspect, piece);
      else searchText(partOf(suspect, piece), endsLayer && part.start + piece.end === gap.bytes.length);
    }
  }
}

function take(layer: Layer, piece: Piece): void {
  const { tally, setting } = layer;
  if (piece.type === "value") searchValue(layer, piece);
  else if (piece.type === "gap") searchGap(partOf(layer, piece), piece.end === layer.bytes.length);
  else if (piece.type === "damage") tally.damage(placeOf(layer, piece), piece.kind, layer.blame?.() ?? piece.cause);
  else if (piece.type === "sight") tally.sight(placeOf(layer, piece), piece.thing);
  else tally.add(placeOf(layer, piece), piece);
  if (piece.type !== "accepted") return;
  if (piece.wasDecoded && layer.depth === MOST_LAYERS) throw tally.refusal("too deep");
  if (!hasContents(piece.reading.kind)) return;
  const container = partOf(layer, piece, piece.bytes);
  for (const part of contentsOf(piece, setting, tally.query.open)) take(container, part);
}

/** Every wanted object in the input, in order, as `convert` makes them; or an exception. */
export function search<Result>(
  input: unknown,
  query: Query,
  convert: (finding: Finding, position: number) => Result[],
): Result[] {
  const data = checkInput(input, LARGEST_INPUT_MIB);
  const bytes = typeof data === "string" ? encodeUtf8(data) : data;
  const tally = new Tally(query, bytes);
  try {
    searchBytes({ tally, bytes, place: { start: 0, end: bytes.length }, depth: 0, setting: "alone", blame: undefined });
    const results: Result[] = [];
    let position = 0;
    for (const finding of tally.inOrder()) for (const result of convert(finding, ++position)) results.push(result);
    if (results.length === 0) throw tally.absence(data);
    return results;
  } finally {
    giveBackMemory(certificatesModule);
  }
}
