// Ten times the work should cost about ten times.
import assert from "node:assert";
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { library, report } from "../measure.mjs";

const { Base64Filter, BufferFilter, CallbackBio, MemoryBio, PairBio, readCertificates, WasmBuffer } = library;

const pem = readFileSync("tests/fixtures/leaf.pem", "utf8");
const base64 = pem.replace(/-----.*-----|\n/g, "");
const der = Buffer.from(base64, "base64");

/** The best of three, in milliseconds. `prepare` returns the work. */
function timeOf(prepare, size) {
  let best = Number.POSITIVE_INFINITY;
  for (let pass = 0; pass < 3; pass++) {
    const work = prepare(size);
    const start = performance.now();
    work();
    best = Math.min(best, performance.now() - start);
  }
  return best;
}

/** `piece` over and over, then one certificate. */
const reading =
  (piece, each = 0, wrap = (bytes) => bytes) =>
  (size) => {
    const count = Math.floor(size / piece.length);
    const input = wrap(Buffer.concat([Buffer.alloc(count * piece.length, piece), Buffer.from(`\n${pem}`)]));
    return () => {
      expectCount(readCertificates(input).length, count * each + 1);
    };
  };

function expectCount(actual, expected) {
  if (actual !== expected) throw new Error(`${actual} where ${expected} was expected`);
}

/** Made once and touched, so that no work pays for the first use of its pages. */
const filler = new Uint8Array(200e6).fill(1);

const nibbling = (size) => () => {
  const sink = new CallbackBio({ write: (data) => Math.min(data.length, 16_384) });
  expectCount(sink.write(filler.subarray(0, size)), size);
  sink.free();
};

const retrying = (size) => () => {
  const [data, out] = [filler.subarray(0, size), new Uint8Array(32_768)];
  const [near, far] = PairBio.create();
  const chain = new Base64Filter().push(near);
  for (let done = 0; done < size; far.readInto(out)) done += chain.write(data.subarray(done));
  chain.free();
  far.free();
};

const intoManyBuffers = (count) => () => {
  const buffers = Array.from({ length: count }, () => new WasmBuffer(8));
  const source = MemoryBio.from(new Uint8Array(8 * count));
  for (const view of buffers.map((buffer) => buffer.bytes)) expectCount(source.readInto(view), 8);
  for (const each of [source, ...buffers]) each.free();
};

/** Ten times as many, after a job ten times as large. */
function resetting(size) {
  const bio = new MemoryBio();
  bio.write(filler.subarray(0, size));
  bio.reset();
  return () => {
    for (let done = 0; done < size; done += 1000) {
      bio.write("x");
      bio.reset();
    }
    bio.free();
  };
}

const trickling = (make) => (size) => () => {
  const [near, far] = make();
  const piece = "x".repeat(100);
  for (let done = 0; done < size; done += piece.length) {
    near.write(piece);
    expectCount(far.readLine(), null);
  }
  near.write("\n");
  expectCount(far.readLine().length, size + 1);
  for (const bio of [near, far]) bio.free();
};

/** A readLine that refuses a line keeps it, and `gets` then takes it in small pieces. */
const afterLongLine = (size) => {
  const lines = new BufferFilter().push(MemoryBio.from(filler.subarray(0, size)));
  assert.throws(() => lines.readLine(size - 1), { code: "BUFFER_TOO_SMALL" });
  return () => {
    for (let done = 0; done < size; done += 100) expectCount(lines.gets(100).length, 100);
    lines.free();
  };
};

/** What a popped filter had read ahead is looked at once for each of its bytes. */
const afterPop = (size) => {
  const buffer = new BufferFilter({ bufferSize: size }).push(MemoryBio.from(filler.subarray(0, size)));
  buffer.read(1);
  const source = buffer.pop();
  return () => {
    for (let done = 1; done < size; done++) expectCount(source.peek(1).length, 1);
    for (const bio of [buffer, source]) bio.free();
  };
};

/** Asks for every getter's value after each piece of one long line. */
const polling = (makeFilter, read) => (size) => () => {
  const source = new MemoryBio();
  const chain = makeFilter().push(source);
  for (let done = 0; done < size; done += 100) {
    source.write("x".repeat(100));
    read?.(chain);
    const { bufferedLines = 0, pending, writePending, eof } = chain;
    assert(bufferedLines === 0 && pending > 0 && writePending === 0 && !eof && chain.tell() === 0);
  }
  chain.free();
};

/** The buffer holds all the lines at once. */
const askingBeforeEachLine = (size) => {
  const lines = new BufferFilter({ bufferSize: size }).push(
    MemoryBio.from(Buffer.alloc(size, "a short line of 20.\n")),
  );
  lines.peek(1);
  return () => {
    while (lines.bufferedLines > 0) expectCount(lines.gets().length, 20);
    lines.free();
  };
};

const WORKS = {
  "getters while one long line arrives": [
    10e6,
    polling(
      () => new BufferFilter(),
      (chain) => chain.readLine(),
    ),
  ],
  "getters while base64 arrives": [4e6, polling(() => new Base64Filter())],
  "bufferedLines before each line": [4e6, askingBeforeEachLine],
  "gets after a line that was too long": [30e6, afterLongLine],
  "peek(1) after a pop": [1e6, afterPop],
  "a callback that takes 16 KiB a call": [100e6, nibbling],
  "retrying through base64 into a pair": [20e6, retrying],
  "reading into one of many buffers": [100_000, intoManyBuffers],
  "resets after a large job": [200e6, resetting],
  "one line that trickles into memory": [10e6, trickling(() => Array(2).fill(new MemoryBio()))],
  "one line that trickles through a pair": [10e6, trickling(PairBio.create)],
  PEM: [25e6, reading(pem, 1)],
  DER: [25e6, reading(der, 1)],
  x5c: [25e6, reading(`"${base64}",`, 1)],
  "bare base64url": [25e6, reading(`${der.toString("base64url")}\n`, 1)],
  hex: [25e6, reading(`${der.toString("hex")}\n`, 1)],
  "a log of PEM": [25e6, reading(pem.replace(/^./gm, "12:00:01 web | $&"), 1)],
  "base64 of PEM": [25e6, reading(pem, 1, (bytes) => bytes.toString("base64"))],
  "UTF-16": [25e6, reading(pem, 1, (bytes) => Buffer.from(String(bytes), "utf16le"))],
  "hex of PEM between words": [10e6, reading(`${Buffer.from(pem).toString("hex")} next `, 1)],
  "escapes of certificates": [25e6, reading(Buffer.from(pem).toString("hex").replace(/../g, "%$&"), 1)],
  "escapes of nothing": [25e6, reading("%25%0A\\\\n\\u002b&amp;#10;")],
  prose: [25e6, reading("Most MIME messages end or begin with 30 words and more ")],
  dashes: [25e6, reading("-")],
  "stray markers": [25e6, reading("-----BEGIN CERTIFICATE-----\n")],
  "zeros in hex": [25e6, reading("0")],
  "base64 at every alignment": [25e6, reading("V")],
  "heads in base64": [25e6, reading("MIIBAgAAAAAAAAAAAAAA, MIIC ")],
  "heads of DER": [25e6, reading(Buffer.from([0x30, 0x80, 0x30, 0x80, 0x04, 0x02]))],
};

for (const [name, [size, prepare]] of Object.entries(WORKS)) {
  const [tenth, whole] = [timeOf(prepare, size / 10), timeOf(prepare, size)];
  report("How many times longer ten times the work takes", `${name}, ${size.toLocaleString("en")}`, whole / tenth);
}
