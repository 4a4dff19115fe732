// One loop over layers. Each stage cuts a layer into pieces, and a piece that decodes is the next layer.

import { KIND_CERTIFICATE, KIND_CRL, KIND_ENCRYPTED } from "../generated/abi.js";
import { allocate, inRoom } from "../runtime/memory/room.js";
import { giveBackMemory } from "../runtime/module/module.js";
import { utf8Encoder } from "../runtime/text.js";
import { checkInput } from "../x509/input.js";
import { mayHoldDates } from "../x509/kinds.js";
import { certificatesModule } from "../x509/module.js";
import { LITERALS, OTHER_ENCODINGS } from "./encodings/index.js";
import { Findings, type IsEnough, offsetOfEntry, Stopped } from "./findings.js";
import { type Layer, partOf, wholeOf } from "./layer.js";
import { MOST_LAYERS } from "./messages.js";
import type { Accepted, Damage, Finder, Gap, Piece, Span, Unopened, Value } from "./pieces.js";
import { damage, isArchive } from "./pieces.js";
import { SCRATCH } from "./reader.js";
import { auditEnding, auditSection } from "./stages/audit.js";
import { carve } from "./stages/carve.js";
import { causeOfBlock, causeOfValue } from "./stages/causes.js";
import { contentsOf, type StoreOpener } from "./stages/containers.js";
import { derValues } from "./stages/der-values.js";
import { guesses } from "./stages/guesses.js";
import { commentedEnd, opensBlock, type Section, sections } from "./stages/sections.js";
import { SHORTEST_TEXT, strings } from "./stages/strings.js";
import { lostKeystoreIn, strayParts } from "./stages/traces.js";
import { unescapeText } from "./stages/unescape.js";

const LARGEST_INPUT_MIB = 256;
/** Each is given what those before it have left. */
const FINDERS: Finder[] = [strayParts, derValues, ...OTHER_ENCODINGS, guesses];

interface Search {
  found: Findings;
  open?: StoreOpener | undefined;
}

const tooDeep = ({ start, end }: Span): Unopened => ({ type: "unopened", start, end, obstacle: "too deep" });

/** It is accepted where any element is expected, as at the start of a file, and elsewhere only named. */
function isEncrypted(piece: Piece): boolean {
  return (
    (piece.type === "accepted" ? piece.reading.kind : piece.type === "unlisted" && piece.format) === KIND_ENCRYPTED
  );
}

function searchValue(search: Search, outer: Layer, value: Value): void {
  const layer = partOf(outer, value, value.bytes);
  layer.depth += Number(value.bytes !== outer.bytes);
  layer.context = value.context;
  layer.doubt ??= value.doubt;
  if (value.origins !== undefined) {
    layer.origins = value.origins;
    layer.isText = true;
    layer.likelyCause = () => causeOfValue(outer.bytes, value) ?? outer.likelyCause?.();
  }
  if (layer.depth > MOST_LAYERS) search.found.addUnopened(outer, tooDeep(value));
  else searchBytes(search, layer);
}

/** Where the first object begins in a text, whole or not. Nothing is recorded. */
function firstObjectIn(text: Uint8Array, { depth }: Layer): number | undefined {
  const found = new Findings(() => false);
  searchGap({ found }, { ...wholeOf(text), depth }, false);
  const first = found.inOrder().find(({ piece }) => piece.type === "accepted" || piece.type === "damage");
  return first && offsetOfEntry(first);
}

function searchBytes(search: Search, layer: Layer): void {
  const { found } = search;
  const objectsBefore = found.objects;
  let archive: Unopened | undefined;
  for (const piece of carve(layer.bytes, layer.context, (text) => firstObjectIn(text, layer))) {
    take(search, layer, piece);
    if (isEncrypted(piece))
      found.addUnopened(layer, { type: "unopened", start: piece.start, end: piece.end, obstacle: "encrypted mail" });
    if (piece.type !== "unlisted" || !isArchive(piece.format) || archive) continue;
    archive = { type: "unopened", start: piece.start, end: piece.end, obstacle: piece.format };
    if (layer.depth === 0) found.addUnopened(layer, archive);
    if (layer.depth === 0 && piece.start === 0) return;
  }
  const lost = found.objects === objectsBefore && layer.context === "guess" ? lostKeystoreIn(layer.bytes) : undefined;
  if (lost !== undefined) take(search, layer, lost);
  if (archive === undefined || layer.depth === 0) return;
  archive.isOpaque = found.objects === objectsBefore;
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
function searchWith(search: Search, index: number, layer: Layer, isClosed: boolean): number {
  const { found } = search;
  const finder = FINDERS[index];
  const { length } = layer.bytes;
  if (finder === undefined || length < SHORTEST_TEXT) return 0;
  let read = 0;
  for (const piece of withGaps(finder(layer.bytes, isClosed), length)) {
    const objectsBefore = found.objects;
    let { end } = piece;
    if (piece.type !== "gap") take(search, layer, piece);
    else end = piece.start + searchWith(search, index + 1, partOf(layer, piece), isClosed && end === length);
    if (found.objects === objectsBefore) continue;
    if (layer.block !== undefined) layer.block.beginLine = undefined;
    read = Math.max(read, end);
  }
  return read;
}

function searchSection(search: Search, text: Layer, section: Section, endsLayer: boolean): void {
  const { found } = search;
  const { before, after, end } = section;
  const commented = commentedEnd(text.bytes, section);
  const body = partOf(text, { start: commented ?? section.start, end });
  if (before?.begins) {
    const block = { start: before.start, end: after?.end ?? end };
    const namesObject = typeof before.format === "number" && mayHoldDates(before.format);
    // A label says what its block is, unless it names an object that must be found there.
    if (!namesObject) found.note(text, block, before.format);
    else if (body.start > section.start) found.note(text, block, "commented out");
    found.beginBlock();
    body.likelyCause = () => causeOfBlock(text.bytes, section) ?? text.likelyCause?.();
    if (commented === undefined && opensBlock(text.bytes, section))
      body.block = { beginLine: { layer: text, ...block }, namesObject };
  }
  const read = body.start + searchWith(search, 0, body, after !== undefined);
  if (commented !== undefined) return;
  const fault =
    auditSection(text.bytes, section, read) ?? (endsLayer ? auditEnding(text.bytes, section, text.context) : undefined);
  if (fault !== undefined) found.addDamage(text, fault, () => body.likelyCause?.());
}

function searchText(search: Search, escaped: Layer, endsLayer: boolean): void {
  const { bytes, origins } = unescapeText(escaped.bytes);
  const text = { ...partOf(escaped, { start: 0, end: escaped.bytes.length }, bytes), origins, isText: true };
  for (const section of sections(bytes)) searchSection(search, text, section, endsLayer);
}

/** Literals come first, since `unescape` would spoil them. Each kind is given what those before it have left. */
function searchLiterals(search: Search, index: number, layer: Layer, endsLayer: boolean): void {
  const finder = LITERALS[index];
  const { length } = layer.bytes;
  if (finder === undefined) searchText(search, layer, endsLayer);
  else
    for (const piece of withGaps(finder(layer.bytes), length)) {
      if (piece.type !== "gap") take(search, layer, piece);
      else searchLiterals(search, index + 1, partOf(layer, piece), endsLayer && piece.end === length);
    }
}

function searchGap(search: Search, gap: Layer, endsLayer: boolean): void {
  for (const span of strings(gap.bytes))
    searchLiterals(search, 0, partOf(gap, span), endsLayer && span.end === gap.bytes.length);
}

function searchElement(search: Search, layer: Layer, element: Accepted): void {
  const { found } = search;
  const { start, end, reading } = element;
  const { kind } = reading;
  const doubt = mayHoldDates(kind) ? layer.doubt : undefined;
  if (doubt !== undefined) take(search, layer, damage(start, end, kind, doubt));
  else if (element.wasDecoded && layer.depth === MOST_LAYERS) found.addUnopened(layer, tooDeep(element));
  else found.addAccepted(layer, element);
  // Of a certificate or a CRL, the reader has said all.
  if (doubt !== undefined || kind === KIND_CERTIFICATE || kind === KIND_CRL) return;
  const container = partOf(layer, element, element.bytes);
  for (const part of contentsOf(element, layer.context, search.open)) take(search, container, part);
}

function take(search: Search, layer: Layer, piece: Piece): void {
  const { found } = search;
  if (piece.type === "value") searchValue(search, layer, piece);
  else if (piece.type === "gap") searchGap(search, partOf(layer, piece), piece.end === layer.bytes.length);
  else if (piece.type === "accepted") searchElement(search, layer, piece);
  else if (piece.type === "damage") found.addDamage(layer, piece, () => layer.likelyCause?.());
  else if (piece.type === "unlisted") found.note(layer, piece, piece.format);
  else if (piece.type === "unopened") found.addUnopened(layer, piece);
  else found.add(layer, piece);
}

function toUtf8(text: string): Uint8Array {
  // Most text is ASCII, for which this takes half the time of `encode`.
  const bytes = allocate(text.length);
  return utf8Encoder().encodeInto(text, bytes).read === text.length ? bytes : utf8Encoder().encode(text);
}

/** Searches the input, and returns what `decide` makes of the findings. It is given the input's bytes too. */
export function search<Result>(
  input: unknown,
  open: StoreOpener | undefined,
  isEnough: IsEnough,
  decide: (found: Findings, bytes: Uint8Array) => Result,
): Result {
  const data = checkInput(input, LARGEST_INPUT_MIB);
  return inRoom(() => {
    const bytes = typeof data === "string" ? toUtf8(data) : data;
    const found = new Findings(isEnough);
    try {
      searchBytes({ found, open }, wholeOf(bytes));
      return decide(found, bytes);
    } catch (error) {
      if (error instanceof Stopped) return decide(found, bytes);
      throw error;
    } finally {
      SCRATCH.fill(0);
      giveBackMemory(certificatesModule);
    }
  });
}
