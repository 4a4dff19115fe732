// One loop over layers. Each stage cuts a layer into pieces, and a piece that decodes is the next layer.
import { giveBackMemory } from "../runtime/module/module.js";
import { encodeUtf8 } from "../runtime/text.js";
import { checkInput } from "../x509/input.js";
import { certificatesModule } from "../x509/module.js";
import { mayHoldDates } from "../x509/reader.js";
import { OTHER_ENCODINGS } from "./encodings/index.js";
import { byteLiterals } from "./encodings/literals.js";
import { EnoughProblems, Findings, type Query } from "./findings.js";
import { type Layer, partOf, wholeOf } from "./layer.js";
import { MOST_LAYERS } from "./messages.js";
import type { Damage, Finder, Gap, Piece, Span, Unopened, Value } from "./pieces.js";
import { auditEnding, auditSection } from "./stages/audit.js";
import { carve } from "./stages/carve.js";
import { causeOfBlock, causeOfValue } from "./stages/causes.js";
import { contentsOf, hasContents } from "./stages/containers.js";
import { derValues } from "./stages/der-values.js";
import { guesses } from "./stages/guesses.js";
import { commentedEnd, opensBlock, type Section, sections } from "./stages/sections.js";
import { SHORTEST_TEXT, strings } from "./stages/strings.js";
import { strayParts } from "./stages/traces.js";
import { unescapeText } from "./stages/unescape.js";

const LARGEST_INPUT_MIB = 256;
/** Each is given what those before it have left. */
const FINDERS: Finder[] = [strayParts, derValues, ...OTHER_ENCODINGS, guesses];

function tooDeep({ start, end }: Span): Unopened {
  return { type: "unopened", start, end, obstacle: "too deep" };
}

function searchValue(found: Findings, outer: Layer, value: Value): void {
  const layer = partOf(outer, value, value.bytes);
  layer.depth += Number(value.bytes !== outer.bytes);
  layer.context = value.context;
  if (value.origins !== undefined) {
    layer.origins = value.origins;
    layer.isText = true;
    layer.likelyCause = () => causeOfValue(outer.bytes, value) ?? outer.likelyCause?.();
  }
  if (layer.depth > MOST_LAYERS) found.addUnopened(outer, tooDeep(value));
  else searchBytes(found, layer);
}

function searchBytes(found: Findings, layer: Layer): void {
  const objectsBefore = found.objects;
  let archive: Unopened | undefined;
  for (const piece of carve(layer.bytes, layer.context)) {
    take(found, layer, piece);
    if (piece.type !== "unlisted" || (piece.format !== "zip" && piece.format !== "gzip") || archive) continue;
    archive = { type: "unopened", start: piece.start, end: piece.end, obstacle: piece.format };
    // What stands in front of it has yet to be searched.
    found.isShuffled = true;
    if (layer.depth === 0) found.addUnopened(layer, archive);
    if (layer.depth === 0 && piece.start === 0) return;
  }
  if (archive === undefined || layer.depth === 0) return;
  archive.isPassedOver = found.objects === objectsBefore;
  found.addUnopened(layer, archive);
}

/** A finder's pieces, and the gaps that they leave in a text of that length. */
function* withGaps(pieces: Iterable<Value | Damage>, length: number): Generator<Value | Damage | Gap, void> {
  let done = 0;
  for (const piece of pieces) {
    if (piece.start > done) yield { type: "gap", start: done, end: piece.start };
    yield piece;
    done = Math.max(done, piece.end);
  }
  if (done < length) yield { type: "gap", start: done, end: length };
}

/** Gives the text to one finder, and what that leaves to the later ones. Returns where the last object ended. */
function searchWith(found: Findings, index: number, layer: Layer, isClosed: boolean): number {
  const finder = FINDERS[index];
  const { length } = layer.bytes;
  if (finder === undefined || length < SHORTEST_TEXT) return 0;
  let read = 0;
  for (const piece of withGaps(finder(layer.bytes, isClosed), length)) {
    const objectsBefore = found.objects;
    let { end } = piece;
    if (piece.type !== "gap") take(found, layer, piece);
    else end = piece.start + searchWith(found, index + 1, partOf(layer, piece), isClosed && end === length);
    if (found.objects === objectsBefore) continue;
    // The guesses at one stretch overlap, and the second alignment may hold the first object.
    found.isShuffled ||= piece.start < read;
    if (layer.block !== undefined) layer.block.beginLine = undefined;
    read = end;
  }
  return read;
}

function searchSection(found: Findings, text: Layer, section: Section, endsLayer: boolean): void {
  const { before, after, end } = section;
  const commented = commentedEnd(text.bytes, section);
  const body = partOf(text, { start: commented ?? section.start, end });
  if (before?.begins) {
    const block = { start: before.start, end: after?.end ?? end };
    // A label says what its block is, unless it names an object that must be found there.
    if (typeof before.format !== "number" || !mayHoldDates(before.format)) found.note(text, block, before.format);
    else if (body.start > section.start) found.note(text, block, "commented out");
    found.beginBlock();
    body.likelyCause = () => causeOfBlock(text.bytes, section) ?? text.likelyCause?.();
    if (commented === undefined && opensBlock(text.bytes, section))
      body.block = { beginLine: { layer: text, ...block } };
  }
  // Whoever asks for all times gets those within other DER as they are, so they are not stray.
  const firstFinder = Number(text.context === "inside" && found.query.wantsParts === true);
  const read = body.start + searchWith(found, firstFinder, body, after !== undefined);
  if (commented !== undefined) return;
  const damage = auditSection(text.bytes, section, read) ?? (endsLayer ? auditEnding(text.bytes, section) : undefined);
  if (damage !== undefined) found.addDamage(text, damage, () => body.likelyCause?.());
}

function searchGap(found: Findings, gap: Layer, endsLayer: boolean): void {
  for (const span of strings(gap.bytes)) {
    const escaped = partOf(gap, span);
    // Literals come first, since `unescape` would spoil them.
    for (const piece of withGaps(byteLiterals(escaped.bytes), escaped.bytes.length)) {
      if (piece.type !== "gap") {
        take(found, escaped, piece);
        continue;
      }
      const part = partOf(escaped, piece);
      const { bytes, origins } = unescapeText(part.bytes);
      const text = { ...partOf(part, { start: 0, end: part.bytes.length }, bytes), origins, isText: true };
      const isLast = endsLayer && span.start + piece.end === gap.bytes.length;
      for (const section of sections(bytes)) searchSection(found, text, section, isLast);
    }
  }
}

function take(found: Findings, layer: Layer, piece: Piece): void {
  if (piece.type === "value") searchValue(found, layer, piece);
  else if (piece.type === "gap") searchGap(found, partOf(layer, piece), piece.end === layer.bytes.length);
  else if (piece.type === "damage") found.addDamage(layer, piece, () => layer.likelyCause?.());
  else if (piece.type === "unlisted") found.note(layer, piece, piece.format);
  else if (piece.type === "unopened") found.addUnopened(layer, piece);
  else if (piece.type === "accepted" && piece.wasDecoded && layer.depth === MOST_LAYERS)
    take(found, layer, tooDeep(piece));
  else found.add(layer, piece);
  if (piece.type !== "accepted" || !hasContents(piece.reading.kind)) return;
  const container = partOf(layer, piece, piece.bytes);
  for (const part of contentsOf(piece, layer.context, found.query.open)) take(found, container, part);
}

/** Searches the input, and returns what `decide` makes of the findings. It is given the input's bytes too. */
export function search<Result>(
  input: unknown,
  query: Query,
  decide: (found: Findings, bytes: Uint8Array) => Result,
): Result {
  const data = checkInput(input, LARGEST_INPUT_MIB);
  const bytes = typeof data === "string" ? encodeUtf8(data) : data;
  const found = new Findings(query);
  try {
    searchBytes(found, wholeOf(bytes));
    return decide(found, bytes);
  } catch (error) {
    if (error instanceof EnoughProblems) return decide(found, bytes);
    throw error;
  } finally {
    giveBackMemory(certificatesModule);
  }
}
