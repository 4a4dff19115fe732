// The everyday calls on a BIO, each beside the same calls in native.c.
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import process from "node:process";
import {
  asOpenssl,
  flattened,
  inProcess,
  library,
  native,
  PACKAGE,
  race,
  randomNumbers,
  randomTimes,
  report,
} from "../measure.mjs";

const { Base64Filter, FixedBio, MemoryBio, printTime } = library;

const COUNT = 2048;
const output = new Uint8Array(2 ** 22);
const ratios = {};

/** Each result goes straight after the one before, as in C. */
function slots(count, step, size) {
  return Array.from({ length: count }, (_, index) => output.subarray(index * step, index * step + size));
}

function contender(name, size, pass) {
  return inProcess(name, pass, () => {
    const copy = output.slice(0, size);
    output.fill(0);
    return copy;
  });
}

/** `barePass` does the same through the module's exports, with the copies but no check: that is the limit of a wrapper. */
function againstC(title, units, job, input, expected, pass, barePass) {
  const best = race(title, units, expected, [
    contender("ours", expected.length, pass),
    ...(barePass ? [contender("bare wasm", expected.length, barePass)] : []),
    native("C", job, input, 100),
  ]);
  ratios[title] = best.ours / best.C;
  if (barePass) ratios[`${title} (bare wasm)`] = best["bare wasm"] / best.C;
}

const { exports: wasm } = new WebAssembly.Instance(
  new WebAssembly.Module(readFileSync(`${PACKAGE}/dist/wasm/bio.wasm`)),
  {
    env: { host_call: () => 0 },
  },
);
wasm._initialize();
const [bare, staging] = [wasm.memory_new(0, -1, 0), wasm.staging_address()];
const [stagingIn, stagingOut] = [0, 128].map((at) => new Uint8Array(wasm.memory.buffer, staging + at, 64));
const lineOut = stagingOut.subarray(0, 63);
const encoder = new TextEncoder();

const { dates, texts } = randomTimes(COUNT);
const printed = dates.map(asOpenssl);
const timeSlots = slots(COUNT, 24, 64);

againstC("new MemoryBio, printTime, readInto, free", COUNT, "times", texts.join("\n"), printed.join(""), () => {
  for (let index = 0; index < COUNT; index++) {
    const bio = new MemoryBio();
    bio.printTime(texts[index]);
    bio.readInto(timeSlots[index]);
    bio.free();
  }
});

const kept = new MemoryBio();
const fields = printed.map((time) => `notAfter=${time}\n`);
const fieldSlots = slots(COUNT, fields[0].length, 64);

againstC("On a kept BIO: puts, printTime, puts, readInto", COUNT, "fields", texts.join("\n"), fields.join(""), () => {
  for (let index = 0; index < COUNT; index++) {
    kept.puts("notAfter=");
    kept.printTime(texts[index]);
    kept.puts("\n");
    kept.readInto(fieldSlots[index]);
  }
});

const random = randomNumbers(2);
const data = Uint8Array.from({ length: 64 * COUNT }, () => random() * 256);
const piecesOf = (size) =>
  Array.from({ length: data.length / size }, (_, index) => data.subarray(index * size, (index + 1) * size));
const [pieces, pieceSlots] = [piecesOf(64), slots(COUNT, 64, 64)];

againstC(
  "write of 64 bytes, readInto",
  COUNT,
  "bytes",
  data,
  data,
  () => {
    for (let index = 0; index < COUNT; index++) {
      kept.write(pieces[index]);
      kept.readInto(pieceSlots[index]);
    }
  },
  () => {
    for (let index = 0; index < COUNT; index++) {
      stagingIn.set(pieces[index]);
      wasm.bio_write(bare, staging, 64);
      wasm.bio_read(bare, staging + 128, 64);
      pieceSlots[index].set(stagingOut);
    }
  },
);

const lines = flattened(pieces.map((piece) => `${Buffer.from(piece).toString("base64").slice(0, 61)}\n`));
const lineSlots = slots(COUNT, 62, 128);

againstC(
  "puts of a 62-byte line, getsInto",
  COUNT,
  "lines",
  `${lines.join("\0")}\0`,
  lines.join(""),
  () => {
    for (let index = 0; index < COUNT; index++) {
      kept.puts(lines[index]);
      kept.getsInto(lineSlots[index]);
    }
  },
  () => {
    for (let index = 0; index < COUNT; index++) {
      wasm.bio_write(bare, staging, encoder.encodeInto(lines[index], stagingIn).written);
      wasm.bio_gets(bare, staging + 128, 128);
      lineSlots[index].set(lineOut);
    }
  },
);

const kilobytes = piecesOf(1024);
const encoded = kilobytes.map((piece) =>
  Buffer.from(piece)
    .toString("base64")
    .replace(/.{1,64}/g, "$&\n"),
);
const encodedSlots = slots(kilobytes.length, encoded[0].length, 2048);

againstC(
  "A new base64 chain: write of 1 KB, flush, readInto, free",
  kilobytes.length,
  "chains",
  data,
  encoded.join(""),
  () => {
    for (let index = 0; index < kilobytes.length; index++) {
      const sink = new MemoryBio();
      const chain = new Base64Filter().push(sink);
      chain.write(kilobytes[index]);
      chain.flush();
      sink.readInto(encodedSlots[index]);
      chain.free();
    }
  },
);

const bundle = readFileSync(process.env.BUNDLE ?? "/etc/ssl/certs/ca-certificates.crt");
const blocks = [...String(bundle).matchAll(/^-----BEGIN .*\n([^-]*)/gm)].map(([, rows]) => Buffer.from(rows, "base64"));

againstC(
  "readPem through the system's CA bundle, each block",
  blocks.length,
  "blocks",
  bundle,
  Buffer.concat(blocks),
  () => {
    const bio = MemoryBio.from(bundle);
    for (let size = 0, block = bio.readPem(); block !== null; size += block.data.length, block = bio.readPem())
      output.set(block.data, size);
    bio.free();
  },
);

const fixed = new FixedBio(output);

race("A time into the caller's buffer", COUNT, printed.join(""), [
  contender("printTime", 24 * COUNT, () => {
    for (let index = 0; index < COUNT; index++) printTime(texts[index], timeSlots[index]);
  }),
  contender("printTime on a kept FixedBio", 24 * COUNT, () => {
    fixed.reset();
    for (let index = 0; index < COUNT; index++) fixed.printTime(texts[index]);
  }),
  contender("new FixedBio, printTime, free", 24 * COUNT, () => {
    for (let index = 0; index < COUNT; index++) {
      const bio = new FixedBio(timeSlots[index]);
      bio.printTime(texts[index]);
      bio.free();
    }
  }),
]);

for (const [title, ratio] of Object.entries(ratios)) report("Our time over that of native C", title, ratio);
