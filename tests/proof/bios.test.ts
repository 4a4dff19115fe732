// A comment "Difference: NAME" marks each place where the generators steer around docs/differences.md.
import fc from "fast-check";
import { test } from "vitest";
import { pattern } from "../support/helpers.js";
import { expectTwins } from "./support/twins.js";

const size = fc.oneof(
  fc.integer({ min: 1, max: 8 }),
  fc.integer({ min: 1, max: 200 }),
  fc.integer({ min: 1, max: 12_000 }),
);
const anyBytes = fc.tuple(size, fc.nat()).map(([length, seed]) => pattern(length, seed));
// Difference: whole-characters. Only ASCII is given to gets.
const lines = fc
  .tuple(anyBytes, fc.constantFrom(3, 40, 255))
  .map(([bytes, width]) => bytes.map((byte) => (byte % width === 0 ? 10 : byte & 0x7f)));

const step = (slot, name, argument = fc.constant(undefined)) =>
  fc.tuple(typeof slot === "number" ? fc.constant(slot) : slot, fc.constant(name), argument);
const reads = (slot) => [step(slot, "read", size), step(slot, "readInto", size)];
const writes = (slot, data = anyBytes) => [step(slot, "write", data), step(slot, "write", data)];
const stepsOf = (...choices) => fc.array(fc.oneof(...choices), { minLength: 1, maxLength: 40, size: "max" });
const filtersOf = (...kinds) =>
  fc.array(
    fc.constantFrom(...kinds).map((kind) => [kind]),
    { minLength: 1, maxLength: 4 },
  );

/** `scenario` generates the arguments of expectTwins. */
function compare(name, scenario) {
  test(name, () =>
    fc.assert(
      fc.property(scenario, (given) => expectTwins(...given)),
      { seed: 1, numRuns: 150, unbiased: true },
    ),
  );
}
const given = (parts, steps, ignored?) => fc.tuple(fc.constant(parts), steps, fc.constant(ignored));

/** Difference: lost-retry. A line is written first, so that gets never finds it empty. */
const getsAfterWrite = (steps, source) =>
  steps.map((list) =>
    list.flatMap((each) => (each[1].startsWith("gets") ? [[source, "write", Uint8Array.of(10)], each] : [each])),
  );

const positioning = [
  step(0, "peek"),
  step(0, "tell"),
  step(0, "seek", fc.nat(300)),
  step(0, "reset"),
  step(0, "flush"),
];
for (const kind of ["memory", "secure", "keeping"]) {
  const steps = stepsOf(
    ...writes(0, lines),
    ...reads(0),
    step(0, "gets", size),
    step(0, "getsInto", size),
    ...positioning,
    step(0, "setEofReturn", fc.constantFrom(0, -1, -5)),
  );
  compare(`${kind} BIO`, given([[kind]], getsAfterWrite(steps, 0)));
}

compare(
  "read-only BIO",
  lines.chain((data) =>
    given(
      [["readOnly", data]],
      stepsOf(step(0, "write", anyBytes), ...reads(0), step(0, "gets", size), ...positioning),
    ),
  ),
);
compare(
  "null sink",
  given(
    [["null"]],
    stepsOf(
      ...writes(0),
      ...reads(0),
      step(0, "gets", size),
      step(0, "getsInto", size),
      step(0, "reset"),
      step(0, "flush"),
    ),
  ),
);

const half = fc.nat(1);
compare(
  "pair",
  size.chain((room) =>
    given(
      [["pair", room]],
      stepsOf(
        ...writes(half),
        ...writes(half),
        ...reads(half),
        ...reads(half),
        ...["writeGuarantee", "readRequest", "reset", "end"].map((name) => step(half, name)),
      ),
    ),
  ),
);

// How much fits is left out: each datagram's header has a size_t, which is wider natively.
compare(
  "datagram BIO",
  given(
    [["datagram"]],
    stepsOf(...writes(0), ...reads(0), step(0, "reset"), step(0, "flush"), step(0, "setMtu", size)),
  ),
);
compare(
  "datagram pair",
  given(
    [["datagramPair", 1 << 20]],
    stepsOf(...writes(half), ...reads(half), step(half, "flush"), step(half, "setMtu", size)),
  ),
);

for (const [kind, slot] of [
  ["datagram", 0],
  ["datagramPair", half],
]) {
  const steps = stepsOf(
    step(slot, "send", fc.tuple(anyBytes, fc.nat(65_534))),
    step(slot, "receive"),
    step(slot, "write", anyBytes),
    step(slot, "read", size),
  );
  // Difference: lost-retry.
  compare(
    `addresses on a ${kind} BIO`,
    given([[kind, 1 << 20]], steps, (_, field) => field === "flags"),
  );
}
compare("callback BIO", given([["callback"]], stepsOf(...writes(0), ...reads(0), step(0, "flush"))));
compare(
  "reading from a callback through chains",
  filtersOf("buffer", "readBuffer", "passOn").chain((filters) =>
    given([...filters, ["callback"]], stepsOf(...reads(0))),
  ),
);

/** Writes at the top of the chain, and reads what arrives. */
function writing(filters, sink, outlet, ...more) {
  const steps = stepsOf(
    ...writes(0, lines),
    ...writes(0, lines),
    step(0, "flush"),
    ...reads(filters.length + outlet),
    ...more,
  );
  // Difference: base64-leftovers.
  const base64At = filters.findLastIndex(([kind]) => kind.startsWith("base64"));
  const oneLineAt = filters.findLastIndex(([kind]) => kind === "base64OneLine");
  // Difference: lost-retry. Some filters don't say so when a flush into the pair must be retried.
  const mendsFlags = (slot, lastAtTop) => slot === 0 && sink[0] === "pair" && lastAtTop === "flush";
  const ignored = (slot, field, lastAtTop) =>
    field === "pending"
      ? slot <= base64At
      : field === "writePending"
        ? slot <= oneLineAt
        : field === "flags" && mendsFlags(slot, lastAtTop);
  return given([...filters, sink], steps, ignored);
}
const WRITERS = ["base64", "base64OneLine", "buffer", "lines", "prefix", "passOn"];
for (const kind of WRITERS) compare(`writing through ${kind}`, writing([[kind]], ["memory"], 0, step(0, "reset")));
compare(
  "writing through chains",
  filtersOf(...WRITERS).chain((filters) => writing(filters, ["memory"], 0)),
);
// Difference: full-sink. The line buffer and the prefix filter are left out.
compare(
  "writing through chains into a small pair",
  fc
    .tuple(filtersOf("base64", "base64OneLine", "buffer", "passOn"), size)
    .chain(([filters, room]) => writing(filters, ["pair", room], 1)),
);

compare(
  "reading through chains while the source is being written",
  filtersOf("buffer", "readBuffer", "lines", "passOn").chain((filters) =>
    given(
      [...filters, ["memory"]],
      stepsOf(
        ...writes(filters.length),
        ...reads(0),
        ...reads(0),
        step(filters.length, "setEofReturn", fc.constantFrom(0, -1)),
      ),
    ),
  ),
);
compare(
  "reading lines through chains",
  fc
    .tuple(filtersOf("buffer", "readBuffer", "lines", "prefix", "passOn"), lines)
    .chain(([filters, data]) =>
      given([...filters, ["readOnly", data]], stepsOf(...reads(0), step(0, "gets", size), step(0, "gets", size))),
    ),
);
compare(
  "getsInto on any bytes, through chains",
  fc
    .tuple(fc.array(fc.constantFrom(["buffer"], ["readBuffer"], ["prefix"], ["passOn"]), { maxLength: 3 }), anyBytes)
    .chain(([filters, data]) =>
      given(
        [...filters, ["readOnly", data]],
        stepsOf(...reads(0), step(0, "getsInto", size), step(0, "getsInto", size)),
      ),
    ),
);
compare(
  "getsInto and bufferedLines over a source that stalls",
  given([["buffer"], ["callback"]], stepsOf(...reads(0), step(0, "getsInto", size), step(0, "bufferedLines"))),
);
compare(
  "the buffer filter in both directions",
  given(
    [["buffer"], ["memory"]],
    stepsOf(...writes(0, lines), ...reads(0), step(0, "flush"), step(0, "bufferedLines"), step(0, "reset")),
  ),
);
compare(
  "rewinding a read buffer",
  lines.chain((data) =>
    given(
      [["readBuffer"], ["readOnly", data]],
      stepsOf(...reads(0), step(0, "gets", size), step(0, "tell"), step(0, "rewind", fc.nat(300)), step(0, "reset")),
    ),
  ),
);

compare(
  "decoding base64",
  // Difference: strict-base64. The text is sound, and its lines are short.
  fc
    .tuple(anyBytes, fc.constantFrom(4, 64, 76, 1000), fc.constantFrom("\n", "\r\n"), fc.constantFrom([], [["buffer"]]))
    .chain(([bytes, width, end, above]) => {
      const encoded = Buffer.from(bytes)
        .toString("base64")
        .replace(new RegExp(`.{1,${width}}`, "g"), `$&${end}`);
      const steps = stepsOf(...reads(0));
      // Difference: base64-leftovers.
      return given(
        [...above, ["base64"], ["readOnly", Buffer.from(encoded)]],
        steps,
        (_, field) => field === "eof" || field === "writePending" || field === "pending",
      );
    }),
);

compare(
  "setting the prefix and the indent between writes",
  writing(
    [["prefix"]],
    ["memory"],
    0,
    step(0, "setPrefix", fc.record({ prefix: fc.stringMatching(/^[a-z]{0,9}$/), indent: fc.nat(9) })),
  ),
);
compare(
  "a callback filter, in both directions",
  filtersOf("buffer", "passOn").chain((filters) =>
    given(
      [...filters, ["callbackFilter"], ["memory"]],
      stepsOf(...writes(0), ...reads(0), step(0, "flush"), step(0, "reset")),
      // Difference: filter-eof.
      // Difference: lost-retry.
      (slot, field, lastAtTop) => field === "eof" || (field === "flags" && slot === 0 && /flush|reset/.test(lastAtTop)),
    ),
  ),
);
compare(
  "seeking through filters",
  // Difference: read-ahead. No filter here holds input.
  fc
    .tuple(filtersOf("lines", "prefix", "passOn"), lines)
    .chain(([filters, data]) =>
      given([...filters, ["readOnly", data]], stepsOf(...reads(0), step(0, "tell"), step(0, "seek", fc.nat(300)))),
    ),
);
compare(
  "readLine gives what BIO_get_line gives",
  fc
    .tuple(fc.array(fc.constantFrom(["buffer"], ["readBuffer"], ["prefix"], ["passOn"]), { maxLength: 3 }), lines)
    .chain(([filters, data]) =>
      // That reads a byte at a time, so only the results compare.
      given(
        [...filters, ["readOnly", data]],
        stepsOf(step(0, "readLine"), step(0, "readLine"), ...reads(0)),
        () => true,
      ),
    ),
);
