// Runs wasm/x509/search.c over an input.
import {
  FINDING_DER_SIZE,
  FINDING_KIND,
  FINDING_POSITION,
  FINDING_SIZE,
  FINDING_TEXT_SIZE,
  FLAW_NONE,
  type Flaw,
  KIND_NONE,
  type Kind,
  type Pointer,
  SEARCH_DAMAGE_POSITION,
  SEARCH_DAMAGED,
  SEARCH_FINDINGS,
  SEARCH_FINDINGS_SIZE,
  SEARCH_FLAW,
  SEARCH_REFUSED,
  SEARCH_RESUME,
  SEARCH_RESUME_SIZE,
  SEARCH_SEEN,
  SIZE_OF_FINDING,
  SIZE_OF_SEARCH,
} from "../generated/abi.js";
import { checkBytes } from "../runtime/arguments.js";
import { BioError } from "../runtime/error.js";
import { copyIn, readInt, readText, view } from "../runtime/heap.js";
import { running } from "../runtime/module.js";
import { utf8Encoder } from "../runtime/text.js";
import { checked, withBlock } from "./block.js";
import { damaged, nothingFound, refused } from "./errors.js";
import { certificatesModule } from "./module.js";

const LARGEST_INPUT = 268_435_456;
/** A long bundle is taken in windows of this size, so that it needs no more memory than a short one. */
const WINDOW = 65_536;

type Data = string | Uint8Array;

/** What to look for. The kinds are sets, with a bit for each. */
export interface Query<Result> {
  wanted: number;
  withDer: number;
  convert(finding: Finding, index: number): Result;
}

/** One object. Its `der` lies in linear memory, and is gone once `convert` has returned. */
export interface Finding {
  kind: Kind;
  position: number;
  /** The fields that x509_print printed. */
  text: string;
  der: Pointer;
  derSize: number;
}

/** Reads a field of the `struct search`. */
type Outcome = (field: number) => number;

function listFindings(start: Pointer, size: number): Finding[] {
  const int = (pointer: Pointer): number => readInt(certificatesModule, pointer);
  const findings: Finding[] = [];
  for (let record = start; record < start + size; record += int(record + FINDING_SIZE)) {
    const text = record + SIZE_OF_FINDING;
    const textSize = int(record + FINDING_TEXT_SIZE);
    findings.push({
      kind: int(record + FINDING_KIND) as Kind,
      position: int(record + FINDING_POSITION),
      text: readText(certificatesModule, text, textSize),
      der: text + textSize,
      derSize: int(record + FINDING_DER_SIZE),
    });
  }
  return findings.length > 1 ? findings.sort((first, second) => first.position - second.position) : findings;
}

/** Returns undefined for a string that is not ASCII. */
function withOutcome<Result>(data: Data, query: Query<unknown>, use: (outcome: Outcome) => Result): Result | undefined {
  const size = data.length;
  return withBlock(SIZE_OF_SEARCH + size, (search) => {
    const input = search + SIZE_OF_SEARCH;
    if (typeof data !== "string") copyIn(certificatesModule, input, data, size);
    else if (utf8Encoder().encodeInto(data, view(certificatesModule, input, size)).read < size) return undefined;
    const { wasm } = running(certificatesModule);
    const outcome: Outcome = (field) => readInt(certificatesModule, search + field);
    wasm.search_input(search, query.wanted, query.withDer, input, size);
    try {
      return use(checked(outcome));
    } finally {
      wasm.heap_free(outcome(SEARCH_FINDINGS));
    }
  });
}

/** Every wanted object in the input, in order, as `convert` makes them; or an exception. */
export function search<Result>(
  input: unknown,
  query: Query<Result>,
  isEmpty = (results: Result[]) => !results.length,
): Result[] {
  const data =
    typeof input === "string" ? input : checkBytes(input, "input", "a string, a Uint8Array or an ArrayBuffer");
  if (data.length > LARGEST_INPUT) throw new BioError("INPUT_TOO_LARGE", "The input is larger than 256 MiB");
  const results: Result[] = [];
  const part = (from: number, to?: number): Data =>
    typeof data === "string" ? data.slice(from, to) : data.subarray(from, to);

  function keep(findings: Finding[]): void {
    for (const finding of findings) results.push(query.convert(finding, results.length));
  }

  /** Takes only what is certain whatever follows the window. Returns how far that reaches. */
  function takeOpening(outcome: Outcome): number {
    keep(listFindings(outcome(SEARCH_FINDINGS), outcome(SEARCH_RESUME_SIZE)));
    return outcome(SEARCH_RESUME);
  }

  function takeAll(outcome: Outcome): Result[] {
    if (outcome(SEARCH_REFUSED) !== KIND_NONE) throw refused(outcome(SEARCH_REFUSED) as Kind, outcome(SEARCH_SEEN));
    const findings = listFindings(outcome(SEARCH_FINDINGS), outcome(SEARCH_FINDINGS_SIZE));
    if (outcome(SEARCH_FLAW) !== FLAW_NONE) {
      const before = findings.filter(({ position }) => position <= outcome(SEARCH_DAMAGE_POSITION));
      throw damaged(
        query.wanted,
        outcome(SEARCH_DAMAGED) as Kind,
        outcome(SEARCH_FLAW) as Flaw,
        results.length + before.length + 1,
      );
    }
    keep(findings);
    if (isEmpty(results)) throw nothingFound(query.wanted, outcome(SEARCH_SEEN), data);
    return results;
  }

  let done = 0;
  for (let step = 1; step > 0 && data.length - done > 2 * WINDOW; done += step) {
    step = withOutcome(part(done, done + WINDOW), query, takeOpening) ?? 0;
  }
  const rest = done === 0 ? data : part(done);
  return (
    withOutcome(rest, query, takeAll) ?? (withOutcome(utf8Encoder().encode(rest as string), query, takeAll) as Result[])
  );
}
