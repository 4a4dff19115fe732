import { Buffer } from "node:buffer";
import { BufferList } from "bl";
import { inProcess, library, native, race, randomNumbers, report } from "../measure.mjs";

const { Base64Filter, MemoryBio, WasmBuffer } = library;

const PIECE = 65_536;
const PIECES = 16;

const random = randomNumbers(2);
const data = Uint8Array.from({ length: PIECES * PIECE }, () => random() * 256);
const output = Buffer.alloc(2 * data.length);
const slices = (bytes, size, count) =>
  Array.from({ length: count }, (_, index) => bytes.subarray(index * size, (index + 1) * size));

function contender(name, pass) {
  let size = 0;
  const taken = () => {
    const copy = Buffer.from(output.subarray(0, size));
    output.fill(0);
    return copy;
  };
  const counted = () => {
    size = pass();
  };
  return inProcess(name, counted, taken);
}

/** `move` takes one piece in and gives one out. */
function moving(name, size, count, move, repeats = 1) {
  const [sources, targets] = [slices(data, size, count), slices(output, size, count)];
  return contender(name, () => {
    for (let index = 0; index < repeats * count; index++) move(sources[index % count], targets[index % count]);
    return size * count;
  });
}

function throughBio(bio) {
  return (source, target) => {
    bio.write(source);
    bio.readInto(target);
  };
}

function throughList(list) {
  return (source, target) => {
    // A copy, as a BIO makes: otherwise the caller could not reuse its array.
    list.append(Buffer.from(source));
    list.copy(target, 0, 0, target.length);
    list.consume(target.length);
  };
}

const between = new Uint8Array(PIECE);
race("A 64 KiB write and read", PIECES, data, [
  moving("ours", PIECE, PIECES, throughBio(new MemoryBio())),
  moving("two plain copies", PIECE, PIECES, (source, target) => {
    between.set(source);
    target.set(between);
  }),
  moving("bl", PIECE, PIECES, throughList(new BufferList())),
]);

const SMALL = 64;
const CYCLE = 1600;
const cycle = data.subarray(0, SMALL * CYCLE);

/** The backlog is whole copies of `cycle`, so what is read is known. A pass turns over 10 MB, so that no rare cost is missed. */
function behind(name, copies, queue, add, through) {
  for (let copy = 0; copy < copies; copy++) queue[add](Buffer.from(cycle));
  return moving(name, SMALL, CYCLE, through(queue), 100);
}

race("A 64-byte write and read behind a backlog", 100 * CYCLE, cycle, [
  behind("ours, 0.1 MB", 1, new MemoryBio(), "write", throughBio),
  behind("ours, 10 MB", 100, new MemoryBio(), "write", throughBio),
  behind("bl, 0.1 MB", 1, new BufferList(), "append", throughList),
]);

const encoded = Buffer.from(
  Buffer.from(data)
    .toString("base64")
    .replace(/.{1,64}/g, "$&\n"),
);
const encodedInWasm = new WasmBuffer(encoded.length);
encodedInWasm.bytes.set(encoded);

function encode() {
  const sink = new MemoryBio();
  const chain = new Base64Filter().push(sink);
  let size = 0;
  for (let done = 0; done < data.length; done += PIECE) {
    chain.write(data.subarray(done, done + PIECE));
    if (done + PIECE === data.length) chain.flush();
    size += sink.readInto(output.subarray(size));
  }
  chain.free();
  return size;
}

function decode() {
  const chain = new Base64Filter().push(MemoryBio.from(encodedInWasm));
  let size = 0;
  for (let count = 1; count > 0; size += count) count = chain.readInto(output.subarray(size, size + PIECE));
  chain.free();
  return size;
}

// Buffer writes no line ends, so it has less to do.
const withBuffer = {
  encode: {
    ...contender("Buffer", () => output.write(Buffer.from(data.buffer).toString("base64"), "latin1")),
    expected: String(encoded).replaceAll("\n", ""),
  },
  decode: contender("Buffer", () => output.write(encoded.toString("latin1"), "base64")),
};
const ratios = {};

for (const [work, input, expected] of [
  [encode, data, encoded],
  [decode, encoded, data],
]) {
  const best = race(`The base64 filter: ${work.name} 1 MiB`, 1, expected, [
    contender("ours", work),
    withBuffer[work.name],
    native("C", work.name, input, 60),
  ]);
  for (const name of ["ours", "Buffer"]) ratios[`${work.name} 1 MiB (${name})`] = best[name] / best.C;
}

for (const [title, ratio] of Object.entries(ratios)) report("Time over that of native C", title, ratio);
